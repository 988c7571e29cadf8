// The benchmark problems for Rheolef. Usage: rheolef PROBLEM MESH
#include "rheolef.h"
using namespace rheolef;

static integrate_option exact_to(size_t degree) {
  integrate_option rule;
  rule.set_family(integrate_option::gauss);
  rule.set_order(degree);
  return rule;
}

static field zero_on(space& functions, const std::string& domain) {
  functions.block(domain);
  return field(functions, 0);
}

static Float conductivity(const point& x) { return 1 + 50 * x[0] * x[1]; }
static Float plate_source(const point& x) { return 1 + x[0]; }
static point lid_velocity(const point& x) { return point(4 * x[0] * (1 - x[0]), 0); }

static Float diffusion(const geo& omega, size_t degree, bool varies) {
  space functions(omega, "P" + std::to_string(degree));
  field solution = zero_on(functions, "boundary");
  trial u(functions);
  test v(functions);
  form stiffness = varies ? integrate(conductivity * dot(grad(u), grad(v)), exact_to(2 * degree))
                          : integrate(dot(grad(u), grad(v)), exact_to(2 * degree - 2));
  bool is_plate = varies && omega.dimension() == 2;
  field load = is_plate ? field(integrate(plate_source * v, exact_to(degree + 1))) : field(integrate(v, exact_to(degree)));
  solver_option options;
  options.iterative = omega.dimension() == 3;
  options.tol = 1e-10;
  problem(stiffness, options).solve(load, solution);
  return integrate(omega, solution, exact_to(degree));
}

static Float elasticity(const geo& omega) {
  space functions(omega, "P2", "vector");
  field solution = zero_on(functions, "bottom");
  trial u(functions);
  test v(functions);
  form stiffness = integrate(div(u) * div(v) + 2 * ddot(D(u), D(v)), exact_to(2));
  field weight = integrate(dot(point(0, 0, -1), v), exact_to(2));
  solver_option options;
  options.iterative = false;
  problem(stiffness, options).solve(weight, solution);
  return -dual(weight, solution);
}

static Float stokes(const geo& omega) {
  space velocities(omega, "P2", "vector"), pressures(omega, "P1");
  field velocity = zero_on(velocities, "boundary"), pressure(pressures, 0);
  velocity["top"] = interpolate(space(omega["top"], "P2", "vector"), lid_velocity);
  trial u(velocities), p(pressures);
  test v(velocities), q(pressures);
  form viscosity = integrate(ddot(grad(u), grad(v)), exact_to(2));
  form divergence = integrate(-q * div(u), exact_to(2));
  problem_mixed mixed(viscosity, divergence);
  mixed.set_metric(integrate(p * q, exact_to(2)));
  mixed.solve(field(velocities, 0), field(pressures, 0), velocity, pressure);
  return integrate(omega, dot(velocity, velocity), exact_to(4));
}

static Float heat(const geo& omega) {
  const Float dt = 0.001;
  space functions(omega, "P1");
  field solution = zero_on(functions, "boundary");
  trial u(functions);
  test v(functions);
  form mass = integrate(u * v, exact_to(2));
  problem step(form(integrate(u * v + dt * dot(grad(u), grad(v)), exact_to(2))));
  for (int i = 0; i < 200; i++) step.solve(mass * field(solution + dt), solution);
  return integrate(omega, solution, exact_to(1));
}

static Float solve(const std::string& name, const geo& omega) {
  if (name == "elasticity3d-p2") return elasticity(omega);
  if (name == "stokes2d") return stokes(omega);
  if (name == "heat2d") return heat(omega);
  return diffusion(omega, name.back() - '0', name.find("poisson") != 0);
}

int main(int argc, char** argv) {
  environment rheolef(argc, argv);
  Float result = solve(argv[1], geo(argv[2]));
  dout << std::setprecision(12) << "result " << result << std::endl;
}
