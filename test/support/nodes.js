import assert from 'node:assert/strict';
import { exportFile } from '../../src/nodes/all.ts';
import { perform } from '../../src/runtime/executor/job.ts';
import { defaultParams } from '../../src/runtime/node.ts';

/** Runs one node. Returns its outputs by name, with its `facts` and `warnings`. */
export async function runNode(type, inputs = {}, params = {}, files = {}) {
  const job = { inputs, params: { ...defaultParams(type), ...params }, files };
  const { outputs, report } = await perform(type, job, { progress() {} });
  for (const name of Object.keys(report.facts)) assert.ok(type.facts?.[name], `The fact "${name}" has no label.`);
  return { ...outputs, facts: report.facts, warnings: report.warnings, offers: report.offers };
}

/** The bytes that Export writes, with the part where it is. */
export async function exported(data, file = 'part.stl') {
  const [chunks, params] = [[], { ...defaultParams(exportFile), file, keepCoordinates: true }];
  const write = async (chunk) => void chunks.push(chunk);
  await perform(exportFile, { inputs: { data }, params, files: {} }, { progress() {}, write });
  return Buffer.concat(chunks);
}
