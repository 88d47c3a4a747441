// Little readers of the written formats, made from their layouts and not from the writers.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { crc32, inflateSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { exportFile } from '../../src/nodes/output/export.ts';
import { perform } from '../../src/runtime/executor/job.ts';
import { defaultParams } from '../../src/runtime/node.ts';

/** Streams the Export node's file through `write`. */
export async function streamExport(data, params, write, progress = () => {}) {
  const job = { inputs: { data }, params: { ...defaultParams(exportFile), ...params }, files: {} };
  await perform(exportFile, job, { progress, write });
}

/** The bytes that the Export node writes. */
export async function exported(data, file, params = {}) {
  const chunks = [];
  await streamExport(data, { file, ...params }, async (chunk) => void chunks.push(chunk));
  return Buffer.concat(chunks);
}

/** Test options that report a skip when a program is not installed. */
export const needsTool = (name) => ({ skip: Boolean(spawnSync(name, ['--help']).error) && `${name} is not installed` });

function cursor(bytes, at) {
  const take = (method, size) => () => bytes[method]((at += size) - size);
  const f32 = take('readFloatLE', 4);
  return {
    u8: take('readUInt8', 1),
    u16: take('readUInt16LE', 2),
    u32: take('readUInt32LE', 4),
    f64: take('readDoubleLE', 8),
    f32,
    floats: (length) => Array.from({ length }, f32),
    left: () => bytes.length - at,
  };
}

export function readSlc(bytes) {
  const end = bytes.indexOf('\r\n\x1a');
  const read = cursor(bytes, end + 3 + 256);
  const table = Array.from({ length: read.u8() }, () => read.floats(4));
  const layers = [];
  for (;;) {
    const [z, length] = [read.f32(), read.u32()];
    if (length === 0xffffffff) {
      assert.equal(read.left(), 0);
      return { header: bytes.toString('latin1', 0, end), table, layers, top: z };
    }
    const loops = Array.from({ length }, () => {
      const [points, gaps] = [read.u32(), read.u32()];
      assert.equal(gaps, 0);
      return read.floats(2 * points);
    });
    layers.push({ z, loops });
  }
}

export function readCli(bytes) {
  const end = bytes.indexOf('$$HEADEREND') + 11;
  const commands = (text) => [...text.matchAll(/\$\$(\w+)(?:\/(.*))?/g)].map(([, name, rest]) => [name, rest]);
  const header = Object.fromEntries(commands(bytes.toString('latin1', 0, end)));
  const layers = [];
  const add = (direction, count, points) => {
    assert.equal(points.length, 2 * count);
    layers.at(-1).directions.push(direction);
    layers.at(-1).loops.push(points);
  };
  if ('BINARY' in header) {
    for (const read = cursor(bytes, end); read.left() > 0;) {
      const command = read.u16();
      if (command === 127) layers.push({ z: read.f32(), loops: [], directions: [] });
      else {
        assert.equal(command, 130);
        const [, direction, count] = [read.u32(), read.u32(), read.u32()];
        add(direction, count, read.floats(2 * count));
      }
    }
  } else {
    const body = commands(bytes.toString('latin1', end));
    assert.deepEqual([body.shift()[0], body.pop()[0]], ['GEOMETRYSTART', 'GEOMETRYEND']);
    for (const [name, rest] of body) {
      assert.match(rest, /^[-\d.,]+$/);
      const numbers = rest.split(',').map(Number);
      if (name === 'LAYER') layers.push({ z: numbers[0], loops: [], directions: [] });
      else add(numbers[1], numbers[2], numbers.slice(3));
    }
  }
  return { header, layers };
}

export function readSvg(bytes) {
  const layers = [...bytes.toString().matchAll(/<g .*?data-z="(.*?)".*?>(.*?)<\/g>/gs)].map(([, z, inside]) => ({
    z: Number(z),
    loops: [...inside.matchAll(/M(.*?)Z/g)].map(([, list]) => {
      const points = list.split(/[ ,]/).map(Number);
      return [...points, points[0], points[1]];
    }),
  }));
  return { layers };
}

export function readZip(bytes) {
  return Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, data]) => [name, Buffer.from(data)]));
}

export function readIni(bytes) {
  return Object.fromEntries([...bytes.toString().matchAll(/^(\w+) = (.*)$/gm)].map(([, key, value]) => [key, value]));
}

/** An unfiltered 8-bit grey PNG, with both its checksums verified. */
export function readPng(bytes) {
  assert.equal(bytes.toString('latin1', 0, 8), '\x89PNG\r\n\x1a\n');
  const chunks = {};
  for (let at = 8; at < bytes.length;) {
    const end = at + 8 + bytes.readUInt32BE(at);
    assert.equal(bytes.readUInt32BE(end), crc32(bytes.subarray(at + 4, end)));
    chunks[bytes.toString('latin1', at + 4, at + 8)] = bytes.subarray(at + 8, end);
    at = end + 4;
  }
  const [width, height] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4)];
  assert.deepEqual([...chunks.IHDR.subarray(8)], [8, 0, 0, 0, 0]);
  const rows = inflateSync(chunks.IDAT);
  assert.equal(rows.length, (width + 1) * height);
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    assert.equal(rows[y * (width + 1)], 0);
    pixels.set(rows.subarray(y * (width + 1) + 1, (y + 1) * (width + 1)), y * width);
  }
  return { width, height, pixels };
}

export function readStl(bytes) {
  const read = cursor(bytes, 80);
  const facets = Array.from({ length: read.u32() }, () => [read.floats(3), read.floats(9), read.u16()]);
  assert.equal(read.left(), 0);
  const positions = facets.flatMap(([, corners]) => corners);
  const triangles = Array.from({ length: 3 * facets.length }, (_, i) => i);
  return { positions, triangles, normals: facets.map(([normal]) => normal) };
}

export function read3mf(bytes) {
  const files = readZip(bytes);
  const model = files[/Target="\/(.*?)"/.exec(files['_rels/.rels'])[1]].toString();
  const triples = (pattern) => [...model.matchAll(pattern)].flatMap((match) => match.slice(1).map(Number));
  return {
    unit: /unit="(\w+)"/.exec(model)[1],
    positions: triples(/<vertex x="(.*?)" y="(.*?)" z="(.*?)"/g),
    triangles: triples(/<triangle v1="(\d+)" v2="(\d+)" v3="(\d+)"/g),
  };
}

export function readPly(bytes) {
  const end = bytes.indexOf('end_header\n') + 11;
  const header = bytes.toString('latin1', 0, end);
  const count = (element) => Number(new RegExp(`^element ${element} (\\d+)$`, 'm').exec(header)?.[1] ?? 0);
  const properties = [...header.matchAll(/^property (double|float) (\w+)$/gm)];
  const read = cursor(bytes, end);
  const vertices = Array.from({ length: count('vertex') }, () =>
    Object.fromEntries(properties.map(([, type, name]) => [name, type === 'double' ? read.f64() : read.f32()])),
  );
  const faces = Array.from({ length: count('face') }, () => Array.from({ length: read.u8() }, read.u32));
  assert.equal(read.left(), 0);
  return { vertices, positions: vertices.flatMap(({ x, y, z }) => [x, y, z]), triangles: faces.flat() };
}
