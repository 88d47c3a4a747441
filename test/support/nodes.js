import { perform } from '../../src/runtime/job.ts';
import { defaultParams } from '../../src/runtime/node.ts';

/** Runs one node. Returns its outputs by name, with its `facts` and `warnings`. */
export async function runNode(type, inputs = {}, params = {}, files = {}) {
  const job = { inputs, params: { ...defaultParams(type), ...params }, files };
  const { outputs, report } = await perform(type, job, { progress() {} });
  return { ...outputs, facts: report.facts, warnings: report.warnings, offers: report.offers };
}
