/** For each seat: two element matrices. The kernels and their driver both import this. */
export const SCRATCH_BYTES = 8192;
