// Speed and memory, as ratios of medians within one run. Name parts to run only those; --chart FILE draws the plans.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { writeFile } from '../src/files.ts';
import { planChart } from './speed/chart.ts';
import { measureBuild, measureCheck, measureGraph } from './speed/commands.ts';
import { measureEstates } from './speed/estates.ts';
import type { Row } from './speed/measure.ts';
import { measureApplies, measurePlans } from './speed/terraform.ts';

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { chart: { type: 'string' } } });

const PARTS: Record<string, () => Promise<Row[]>> = {
  async plan() {
    const { rows, times } = await measurePlans();
    if (flags.chart) writeFile(flags.chart, planChart(times));
    return rows;
  },
  apply: measureApplies,
  estates: measureEstates,
  check: measureCheck,
  graph: measureGraph,
  build: measureBuild,
};

console.log(`${cpus().length} cores of ${cpus()[0]?.model}; commands on Node ${process.versions.node}\n`);
console.log('| Work | Measured | Result | Target |\n| --- | --- | --- | --- |');
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  const measure = PARTS[name];
  if (!measure) throw new Error(`There is no part ${name}. Choose from: ${Object.keys(PARTS).join(', ')}.`);
  for (const { work, measured, value, most, unit } of await measure()) {
    const target = most === undefined ? '' : `${most}${unit}: ${value <= most ? 'met' : '**missed**'}`;
    console.log(`| ${work} | ${measured} | ${value.toFixed(unit === '×' ? 2 : 0)}${unit} | ${target} |`);
  }
}
