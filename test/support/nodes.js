import assert from 'node:assert/strict';
import { perform } from '../../src/runtime/executor/job.ts';
import { defaultParams } from '../../src/runtime/node.ts';

/** Runs one node. Returns its outputs by name, with its `facts` and `warnings`. */
export async function runNode(type, inputs = {}, params = {}, files = {}) {
  const job = { inputs, params: { ...defaultParams(type), ...params }, files };
  const { outputs, report } = await perform(type, job, { progress() {} });
  for (const name of Object.keys(report.facts)) assert.ok(type.facts?.[name], `The fact "${name}" has no label.`);
  return { ...outputs, facts: report.facts, warnings: report.warnings, offers: report.offers };
}
