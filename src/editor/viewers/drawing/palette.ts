// Figures name their colours outright, so that a saved one looks as it did on the page.

export type Theme = 'light' | 'dark';

const light = {
  paper: '#ffffff',
  ink: '#1d2430',
  muted: '#626c7c',
  solid: '#33567d',
  pore: '#0072b2',
  pinhole: '#d55e00',
  noise: '#8d96a5',
  piece: '#009e73',
  cavity: '#b8559a',
  safe: '#009e73',
  unsure: '#c98a00',
  mark: '#e0114f',
  /** Told apart with any colour vision. */
  series: ['#0072b2', '#d55e00', '#009e73', '#b8559a', '#c98a00', '#4aa5d8', '#6b5bd2', '#626c7c'],
};

export type Palette = typeof light;

export const PALETTES: Readonly<Record<Theme, Palette>> = {
  light,
  dark: {
    paper: '#1c1f25',
    ink: '#e4e8ef',
    muted: '#9aa4b4',
    solid: '#9dbfe3',
    pore: '#56b4e9',
    pinhole: '#ff914d',
    noise: '#7c8696',
    piece: '#35c79b',
    cavity: '#e08cc4',
    safe: '#35c79b',
    unsure: '#f0c63f',
    mark: '#ff4d7e',
    series: ['#56b4e9', '#ff914d', '#35c79b', '#e08cc4', '#f0c63f', '#a9dcf7', '#a79bf5', '#9aa4b4'],
  },
};

/** Viridis, at even steps. */
export const RAMP = ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'];

export const FIGURE_FONT = 'Inter, system-ui, Helvetica, Arial, sans-serif';
/** The size of that font, in the units in which figures are drawn. */
export const TYPE_UNITS = 11;

export function seriesColour({ series }: Palette, index: number): string {
  return series[index % series.length];
}

/** The red, green and blue bytes of "#rrggbb". */
export function rgbOf(colour: string): number[] {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}
