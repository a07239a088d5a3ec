// Runs the cases of `case.rs`. `browser.rs` writes them as calls of `run`.
"use strict";

let gl, version;
const lines = [];
const programs = new Map();

function start(wanted) {
  version = wanted;
  gl = document.createElement("canvas").getContext(version == 1 ? "webgl" : "webgl2");
  if (!gl) throw Error(`there is no WebGL ${version}`);
  if (version == 2 && !gl.getExtension("EXT_color_buffer_float")) throw Error("there are no float buffers");
  gl.disable(gl.DITHER);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1, -1, 3, -1, -1, 3]), gl.STATIC_DRAW);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
}

const fromHex = (hex) => Uint8Array.from(hex.match(/../g) ?? [], (byte) => parseInt(byte, 16));
const toHex = (array) => Array.from(new Uint8Array(array.buffer), (byte) => byte.toString(16).padStart(2, "0")).join("");
const targetOf = (size) => (size.length == 2 ? gl.TEXTURE_2D : gl.TEXTURE_3D);

// The typed array that WebGL asks for with a type.
function typed(bytes, type) {
  const all = WebGL2RenderingContext;
  const arrays = [
    [Int8Array, all.BYTE],
    [Int16Array, all.SHORT],
    [Int32Array, all.INT],
    [Float32Array, all.FLOAT, all.FLOAT_32_UNSIGNED_INT_24_8_REV],
    [Uint16Array, all.UNSIGNED_SHORT, all.HALF_FLOAT, all.UNSIGNED_SHORT_5_6_5, all.UNSIGNED_SHORT_4_4_4_4, all.UNSIGNED_SHORT_5_5_5_1],
    [Uint32Array, all.UNSIGNED_INT, all.UNSIGNED_INT_24_8, all.UNSIGNED_INT_2_10_10_10_REV, all.UNSIGNED_INT_10F_11F_11F_REV, all.UNSIGNED_INT_5_9_9_9_REV],
  ];
  return new (arrays.find((row) => row.includes(type))?.[0] ?? Uint8Array)(bytes.buffer);
}

function mustSucceed(what) {
  const error = gl.getError();
  if (error) throw Error(`${what} gave 0x${error.toString(16)} in case ${lines.length}`);
}

function withBuffer(target, bytes, action) {
  const buffer = gl.createBuffer();
  gl.bindBuffer(target, buffer);
  gl.bufferData(target, bytes, gl.DYNAMIC_DRAW);
  action();
  gl.deleteBuffer(buffer);
}

function withModes(modes, action) {
  const before = modes.map(([name]) => gl.getParameter(name));
  modes.forEach(([name, value]) => gl.pixelStorei(name, value));
  const result = action();
  modes.forEach(([name], i) => gl.pixelStorei(name, before[i]));
  return result;
}

function texImage([internal, format, type], size, source) {
  gl[`texImage${size.length}D`](targetOf(size), 0, internal, ...size, 0, format, type, source);
}

function newTexture(target) {
  const texture = gl.createTexture();
  gl.bindTexture(target, texture);
  for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, name, gl.NEAREST);
  for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(target, name, gl.CLAMP_TO_EDGE);
  return texture;
}

function define({ triple, size, hex }) {
  const texture = newTexture(targetOf(size));
  withModes([[gl.UNPACK_ALIGNMENT, 1]], () => {
    if (!hex) texImage(triple, size, null);
    else if (version == 1) texImage(triple, size, typed(fromHex(hex), triple[2]));
    else withBuffer(gl.PIXEL_UNPACK_BUFFER, fromHex(hex), () => texImage(triple, size, 0));
  });
  return texture;
}

function withFrame(level, action) {
  const [texture, frame] = [define(level), gl.createFramebuffer()];
  gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  const result = action();
  gl.deleteFramebuffer(frame);
  gl.deleteTexture(texture);
  return result;
}

// A program that copies image `z` of a texture, whose sampler has the prefix `kind`.
function program(kind, dimensions) {
  const key = kind + dimensions;
  if (programs.has(key)) return programs.get(key);
  const sources = version == 1
    ? [
      "attribute vec4 p; varying vec2 at; void main() { gl_Position = p; at = 0.5 * p.xy + 0.5; }",
      "precision highp float; uniform highp sampler2D t; varying vec2 at; void main() { gl_FragColor = texture2D(t, at); }",
    ]
    : [
      "#version 300 es\nin vec4 p; void main() { gl_Position = p; }",
      `#version 300 es
      precision highp float; precision highp int;
      uniform highp ${kind}sampler${dimensions}D t; uniform int z; out ${kind}vec4 texel;
      void main() { texel = texelFetch(t, ivec${dimensions}(ivec3(gl_FragCoord.xy, z)), 0); }`,
    ];
  const made = gl.createProgram();
  [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((stage, i) => {
    const shader = gl.createShader(stage);
    gl.shaderSource(shader, sources[i]);
    gl.compileShader(shader);
    gl.attachShader(made, shader);
  });
  gl.bindAttribLocation(made, 0, "p");
  gl.linkProgram(made);
  programs.set(key, made);
  return made;
}

// WebGL cannot return a texture, so a shader samples each texel.
function texels(texture, size, kind) {
  if (size.includes(0)) return "";
  const [width, height, depth = 1] = size;
  const triple = version == 1 ? [gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE] : {
    "": [gl.RGBA32F, gl.RGBA, gl.FLOAT],
    i: [gl.RGBA32I, gl.RGBA_INTEGER, gl.INT],
    u: [gl.RGBA32UI, gl.RGBA_INTEGER, gl.UNSIGNED_INT],
  }[kind];
  return withFrame({ triple, size: [width, height] }, () => {
    const sampler = program(kind, size.length);
    gl.useProgram(sampler);
    gl.bindTexture(targetOf(size), texture);
    gl.viewport(0, 0, width, height);
    let hex = "";
    for (let z = 0; z < depth; z++) {
      if (size.length == 3) gl.uniform1i(gl.getUniformLocation(sampler, "z"), z);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      const values = typed(new Uint8Array(width * height * (version == 1 ? 4 : 16)), triple[2]);
      gl.readPixels(0, 0, width, height, triple[1], triple[2], values);
      hex += toHex(version == 1 ? Float32Array.from(values, (byte) => byte / 255) : values);
    }
    mustSucceed("sampling");
    return hex;
  });
}

function picture({ size, hex, isCanvas }) {
  const data = new ImageData(new Uint8ClampedArray(fromHex(hex)), ...size);
  if (!isCanvas) return data;
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = size;
  canvas.getContext("2d", { willReadFrequently: true }).putImageData(data, 0, 0);
  return canvas;
}

// Runs `call` on the case's texture. Gives the error, and the texels of the texture that is then there.
function changeTexture({ texture: before, modes, kinds }, offsets, size, call) {
  const texture = before ? define(before) : newTexture(targetOf(size));
  if (before) mustSucceed("defining the texture");
  withModes(modes, call);
  const error = gl.getError();
  const isNew = !error && !offsets;
  const hex = isNew ? texels(texture, size, kinds[1]) : before ? texels(texture, before.size, kinds[0]) : "";
  gl.deleteTexture(texture);
  return [error, hex];
}

const calls = {
  store(_, name, value) {
    const before = gl.getParameter(name);
    gl.getError();
    gl.pixelStorei(name, value);
    const error = gl.getError();
    if (error == gl.INVALID_ENUM) return [error, ""];
    const after = gl.getParameter(name);
    gl.pixelStorei(name, before);
    return [error, toHex(Int32Array.of(before, after))];
  },

  upload(setup, triple, offsets, size, source) {
    const [internal, format, type] = triple;
    const send = (data) => offsets
      ? gl[`texSubImage${size.length}D`](targetOf(size), 0, ...offsets, ...size, format, type, data)
      : texImage(triple, size, data);
    return changeTexture(setup, offsets, size, () => {
      if (!source) send(null);
      else if (source.size && version == 2) send(picture(source));
      else if (source.size && offsets) gl.texSubImage2D(gl.TEXTURE_2D, 0, ...offsets, format, type, picture(source));
      else if (source.size) gl.texImage2D(gl.TEXTURE_2D, 0, internal, format, type, picture(source));
      else if ("offset" in source) withBuffer(gl.PIXEL_UNPACK_BUFFER, fromHex(source.hex), () => send(source.offset));
      else send(typed(fromHex(source.hex), type));
    });
  },

  read({ modes }, rectangle, [format, type], len, filler, offset) {
    const own = [gl.IMPLEMENTATION_COLOR_READ_FORMAT, gl.IMPLEMENTATION_COLOR_READ_TYPE].map((name) => gl.getParameter(name));
    mustSucceed("defining the frame");
    const bytes = new Uint8Array(len).fill(filler);
    withModes(modes, () => {
      if (offset === null) return gl.readPixels(...rectangle, format, type, typed(bytes, type));
      withBuffer(gl.PIXEL_PACK_BUFFER, bytes, () => {
        gl.readPixels(...rectangle, format, type, offset);
        gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, bytes);
      });
    });
    return [gl.getError(), toHex(bytes), ...own];
  },

  copy(setup, [internal], offsets, rectangle) {
    return changeTexture(setup, offsets, rectangle.slice(2), () => {
      if (offsets) gl[`copyTexSubImage${offsets.length}D`](targetOf(offsets), 0, ...offsets, ...rectangle);
      else gl.copyTexImage2D(gl.TEXTURE_2D, 0, internal, ...rectangle, 0);
    });
  },
};

function run(setup, name, ...args) {
  const call = () => calls[name](setup, ...args);
  lines.push((setup.frame ? withFrame(setup.frame, call) : call()).join());
  if (gl.isContextLost()) throw Error(`the context was lost in case ${lines.length - 1}`);
}

function report(cases) {
  try {
    cases();
    document.body.textContent = `RESULTS ${lines.join(" ")} END`;
  } catch (error) {
    document.body.textContent = `FAILED ${error.stack}`;
  }
}
