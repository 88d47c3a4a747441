import { sizeParam } from '../common-params.ts';

export const controlSizeParam = sizeParam('Control grid', 128, 'Controls along the longest side.');
export const fitErrorFact = { label: 'Mean error / diagonal', headline: true };
