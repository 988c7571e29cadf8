// Line integral convolution [Cabral1993] on the screen [Laramee2003], with a kernel whose ripple travels downstream.
import { float } from "./polynomial-glsl.ts";

/** In pixels: how far a streak reaches on each side, and the grain of the noise. */
export const STREAK = { reach: 20, grain: 1.7 } as const;
/** How far the texture may darken or lighten what is under it. */
const MAX_CONTRAST = 0.62;

/**
 * In its first pass a surface writes the direction of the flow on the screen, a noise that is fixed to the mesh, and
 * its depth. In the second it draws the convolved noise as black and white over the colours.
 */
export const FLOW_FRAGMENT_MAIN = /* glsl */ `
  uniform vec4 clipPlane;
  uniform float opacity;
  uniform float grain;
  uniform bool writesDirections;
  uniform sampler2D streaks;
  uniform vec4 toStreaks;
  uniform vec2 ripple;

  float noiseAt(vec3 place) {
    uvec3 cell = uvec3(ivec3(floor(place / grain + 0.37)));
    uint state = cell.x * 747796405u + cell.y * 2891336453u + cell.z * 1597334677u;
    state = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    state = ((state >> 22u) ^ state) * 2246822519u;
    return float(state >> 31u);
  }

  /** The step on the screen that follows the part of the velocity along the surface, by least squares. */
  vec2 directionOnScreen(mat2x3 steps) {
    vec3 velocity = velocityAt(patchIndex, point);
    mat2 gram = transpose(steps) * steps;
    vec2 along = mat2(gram[1][1], -gram[0][1], -gram[1][0], gram[0][0]) * (velocity * steps);
    bool isTangent = length(steps * along) > (1e-3 * length(velocity) + 1e-6) * determinant(gram);
    return isTangent ? normalize(along) : vec2(0.0);
  }

  void main() {
    mat2x3 steps = mat2x3(dFdx(resting), dFdy(resting)) / grain;
    if (writesDirections) {
      float depth = 0.1 + 0.9 * clamp(3.0 * gl_FragCoord.z - 1.0, 0.0, 1.0);
      gl_FragColor = vec4((128.0 + 127.0 * directionOnScreen(steps)) / 255.0, noiseAt(resting), depth);
    } else {
      vec3 sums = textureLod(streaks, gl_FragCoord.xy * toStreaks.xy + toStreaks.zw, 0.0).rgb * 2.0 - 256.0 / 255.0;
      float signal = 0.62 * sums.x + 0.78 * dot(sums.yz, ripple);
      float strength = opacity * min(abs(signal), ${float(MAX_CONTRAST)});
      gl_FragColor = vec4(vec3(signal > 0.0 ? 0.8 * strength : 0.0), signal > 0.0 ? 0.8 * strength : strength);
    }
    if (dot(clipPlane, vec4(resting, 1.0)) > 0.0) discard;
  }`;

/** Three sums along the streamline through each pixel: under a Hann window, and under it times a cosine and a sine. */
export const CONVOLUTION_GLSL = /* glsl */ `
  uniform sampler2D directions;
  uniform vec2 pixelStep;
  varying vec2 place;

  const float PI = 3.14159265;
  const int REACH = ${STREAK.reach};

  vec2 directionIn(vec4 texel) {
    return (255.0 * texel.xy - 128.0) / 127.0;
  }

  void main() {
    vec4 start = textureLod(directions, place, 0.0);
    vec3 sums = vec3(start.z - 0.5, start.z - 0.5, 0.0);
    float squares = 1.0;
    bool flows = start.a > 0.0 && length(directionIn(start)) > 0.5;
    for (int side = -1; side <= 1 && flows; side += 2) {
      vec2 at = place;
      vec4 texel = start;
      for (int taken = 1; taken < REACH; taken++) {
        at += float(side) * normalize(directionIn(texel)) * pixelStep;
        vec4 next = textureLod(directions, at, 0.0);
        // A streak ends at a silhouette, and where the flow does.
        if (abs(next.a - texel.a) > 0.03 || dot(directionIn(next), directionIn(texel)) < 0.2) break;
        texel = next;
        float angle = PI * float(side * taken) / float(REACH);
        float weight = 0.5 + 0.5 * cos(angle);
        sums += weight * (texel.z - 0.5) * vec3(1.0, cos(2.0 * angle), -sin(2.0 * angle));
        squares += weight * weight;
      }
    }
    gl_FragColor = vec4(128.0 / 255.0 + (flows ? 0.28 * sums / sqrt(squares) : vec3(0.0)), 1.0);
  }`;
