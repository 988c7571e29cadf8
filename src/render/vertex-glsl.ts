// The vertex shader of all patches: it deforms, raises and revolves them, and spreads ribbons.

/**
 * With multisampling a triangle also shades pixels whose centres it misses, by many times its width if it is thin.
 * A polynomial cannot be continued that far, so it is evaluated at the centroid of the covered samples. A place on the
 * screen is in homogeneous coordinates.
 */
export const VARYINGS = /* glsl */ `
  centroid varying vec3 point;
  centroid varying vec3 pointOnScreen;
  centroid varying vec3 smoothNormal;
  varying vec3 centre;
  varying vec3 centreOnScreen;
  varying vec3 resting;
  varying vec3 unraised;
  varying vec2 corner;
  flat varying int patchIndex;`;

export const VERTEX_MAIN = /* glsl */ `
  attribute vec3 reference;
  attribute uint patchNumber;
  attribute vec3 other;
  uniform int firstPatch;
  uniform float ratio;
  uniform float warpFactor;
  uniform vec2 toHeight;
  uniform float pixel;
  uniform float width;
  uniform float lift;
  uniform float precedence;
  uniform vec3 sweepAxis;
  uniform vec3 sweepOrigin;
  uniform vec2 sweepAngles;

  vec3 turned(vec3 direction) {
    #ifdef SWEPT
      float angle = mix(sweepAngles.x, sweepAngles.y, reference.y);
      vec3 along = dot(direction, sweepAxis) * sweepAxis;
      return along + cos(angle) * (direction - along) + sin(angle) * cross(sweepAxis, direction);
    #else
      return direction;
    #endif
  }

  vec3 warped(vec3 place, vec3 at) {
    place += warpFactor * warpAt(patchIndex, at);
    #ifdef SWEPT
      place = sweepOrigin + turned(place - sweepOrigin);
    #endif
    return place;
  }

  vec3 raised(vec3 place, vec3 at) {
    #ifdef ELEVATED
      Painted painted = paintAt(patchIndex, at, mat2x3(0.0));
      place.z += painted.broken > 0.5 ? 0.0 : toHeight.x * painted.value + toHeight.y;
    #endif
    return place;
  }

  /** What perspective divides by: 1 at the depth of the scene's middle. */
  float remoteness(vec4 seen) {
    return (projectionMatrix * seen).w;
  }

  void main() {
    patchIndex = int(patchNumber) - firstPatch;
    resting = position;
    #ifdef RIBBON
      point = vec3(reference.x, 0.0, 0.0);
    #else
      point = reference;
    #endif
    vec3 moved = warped(position, point);
    unraised = (modelViewMatrix * vec4(moved, 1.0)).xyz;
    vec4 seen = modelViewMatrix * vec4(raised(moved, point), 1.0);
    float w = remoteness(seen);
    smoothNormal = mat3(modelViewMatrix) * turned(normal);
    corner = vec2(0.0);
    // Where two layers have the same surface, the later one shows.
    float pixelsNearer = 0.3 * precedence;
    #ifdef RIBBON
      vec3 far = vec3(reference.y, 0.0, 0.0);
      vec4 otherEnd = modelViewMatrix * vec4(raised(warped(other, far), far), 1.0);
      vec2 chord = otherEnd.xy / remoteness(otherEnd) - seen.xy / w;
      float heading = sign(reference.y - reference.x);
      vec2 along = length(chord) > 1e-4 * pixel ? heading * normalize(chord) : vec2(1.0, 0.0);
      corner = vec2(-heading, reference.z);
      #ifndef DOT
        corner.x *= 0.5;
      #endif
      seen.xy += 0.5 * width * pixel * w * (corner.x * along + corner.y * vec2(-along.y, along.x));
      // So that the surface it lies on does not hide half of it.
      pixelsNearer += lift;
    #endif
    centre = point;
    pointOnScreen = centreOnScreen = vec3(seen.xy * ratio / pixel, w);
    gl_Position = projectionMatrix * seen;
    gl_Position.z += projectionMatrix[2][2] * pixelsNearer * pixel - 5e-7 * precedence;
  }`;
