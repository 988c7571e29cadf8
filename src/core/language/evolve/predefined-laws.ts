/**
 * A law that is written in the language itself, which the manual calls a ready-made law. Its text defines its
 * `equations`, and may define the `speed` and `drift` of its waves, an `indicator` of shocks, and any of
 * `DERIVED_QUANTITIES`.
 */
export interface PredefinedLaw {
  readonly signature: string;
  readonly help: string;
  /** The parameters that are unknowns, in the order of the equations. */
  readonly unknowns: readonly string[];
  /** The parameters that are vectors. On a line a scalar will do. */
  readonly vectors: readonly string[];
  /** What has to be positive: its name in the text, and in a message. */
  readonly positive?: Readonly<Record<string, string>>;
  readonly text: string;
}

export const DERIVED_QUANTITIES = ["velocity", "pressure", "mach", "entropy"] as const;

export const PREDEFINED_LAWS: Readonly<Record<string, PredefinedLaw>> = {
  advection: {
    signature: "advection(u, velocity, diffusivity = 0)",
    help: "∂u/∂t + div(u velocity - diffusivity ∇u).",
    unknowns: ["u"],
    vectors: ["velocity"],
    text: `
      equations = [ddt(u) + div(average(u)*average(velocity) - diffusivity*grad(u))]
      speed = 0
      drift = velocity
      entropy = u^2/2`,
  },
  burgers: {
    signature: "burgers(u, viscosity = 0)",
    help: "Burgers' equation, with the flux u²/2 along every axis.",
    unknowns: ["u"],
    vectors: [],
    text: `
      flux = (average(u^2) + inner(u)*outer(u)/2)/3
      equations = [ddt(u) + div(flux*diagonal - viscosity*grad(u))]
      speed = 0
      drift = u*diagonal
      entropy = u^2/2`,
  },
  acoustics: {
    signature: "acoustics(p, v, speed = 1, density = 1)",
    help: "Sound in a medium at rest, whose speed of sound and density may vary: the pressure p and the velocity v.",
    unknowns: ["p", "v"],
    vectors: ["v"],
    text: `
      equations = [ddt(p) + density*speed^2*div(v), ddt(v) + grad(p)/density]
      pressure = p
      velocity = v
      entropy = (p^2/(density*speed^2) + density*dot(v, v))/2`,
  },
  // The two-point flux is that of [Ranocha2020], which conserves entropy and preserves kinetic energy.
  euler: {
    signature: "euler(rho, m, E, gamma = 1.4, viscosity = 0, prandtl = 0.72)",
    help: "An ideal gas: its density, momentum and total energy. With a viscosity, the Navier-Stokes equations.",
    unknowns: ["rho", "m", "E"],
    vectors: ["m"],
    positive: { rho: "the density", pressure: "the pressure" },
    text: `
      velocity = m*(1/rho)
      pressure = (gamma - 1)*(E - dot(m, velocity)/2)
      stress = viscosity*(2*D(velocity) - 2/3*div(velocity)*I)
      heat = viscosity*gamma/((gamma - 1)*prandtl)*grad(pressure/rho)

      mass = log_average(rho)*average(velocity)
      specific = dot(inner(velocity), outer(velocity))/2 + 1/(gamma - 1)/log_average(rho/pressure)
      work = (inner(pressure)*outer(velocity) + outer(pressure)*inner(velocity))/2
      equations = [
        ddt(rho) + div(mass),
        ddt(m) + div(otimes(average(velocity), mass) + average(pressure)*I - stress),
        ddt(E) + div(specific*mass + work - stress*velocity - heat),
      ]

      speed = sqrt(gamma*pressure*(1/rho))
      drift = velocity
      indicator = rho*pressure
      mach = norm(velocity)/speed
      entropy = -rho*log(pressure/rho^gamma)/(gamma - 1)`,
  },
  // The flux of [Wintermeyer2017], which conserves energy. The pressure is a product, so that it vanishes on a level surface.
  shallow_water: {
    signature: "shallow_water(h, q, bottom = 0, g = 9.81, dry = 1e-6)",
    help: "Water of depth h and discharge q = h v over a bottom, which may fall dry. Below the depth `dry` it comes to rest.",
    unknowns: ["h", "q"],
    vectors: ["q"],
    positive: { h: "the depth" },
    text: `
      velocity = q*(2*h/(h^2 + max(h^2, dry^2)))
      discharge = average(h*velocity)
      equations = [
        ddt(h) + div(discharge),
        ddt(q) + div(otimes(average(velocity), discharge)) + g*h*grad(h + bottom),
      ]

      speed = sqrt(g*max(h, 0))
      drift = velocity
      indicator = h^3
      pressure = g*h^2/2
      mach = norm(velocity)/sqrt(g*max(h, dry))
      entropy = dot(q, velocity)/2 + g*h*(h/2 + bottom)`,
  },
  blood_flow: {
    signature: "blood_flow(A, Q, area, young, thickness, density = 1, friction = 0, poisson = 0.25)",
    help: "An elastic artery: its section A, which is `area` at rest, and its flow Q.",
    unknowns: ["A", "Q"],
    vectors: ["Q"],
    positive: { A: "the section" },
    text: `
      stiffness = young*thickness*sqrt(pi)/((1 - poisson^2)*area)
      pressure = stiffness*(sqrt(A) - sqrt(area))
      velocity = Q/A
      equations = [
        ddt(A) + div(average(Q)),
        ddt(Q) + div(otimes(average(velocity), average(Q))) + A/density*grad(pressure) + friction*velocity,
      ]

      speed = sqrt(stiffness*sqrt(A)/(2*density))
      drift = velocity
      mach = norm(velocity)/speed
      entropy = dot(Q, velocity)/2 + stiffness/density*(2/3*A*sqrt(A) - A*sqrt(area) + area*sqrt(area)/3)`,
  },
};
