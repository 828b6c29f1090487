import { ensureTerraform } from '../../scripts/terraform.ts';

export default async function setup() {
  process.env.TEST_TERRAFORM = await ensureTerraform();
}
