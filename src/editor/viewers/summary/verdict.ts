// The result in plain words, with the wall that is on show.

import { narrowestFinding } from '../../../kernels/filling/findings.ts';
import { sidesOf } from '../../../kernels/geometry/lattice.ts';
import { porosityOf } from '../../../kernels/modelling/settle.ts';
import { volumeRatioAt } from '../../../kernels/solid/growth.ts';
import { counted, figure, percent } from '../../../kernels/support/text.ts';
import { porosityAt } from '../../../kernels/thickness/porosity.ts';
import type { Range, Solid } from '../../../kernels/values.ts';
import { faultsAt } from '../../../kernels/verdict/faults.ts';
import {
  certaintyFinding,
  type Finding,
  poresText,
  rangeFinding,
  verdictOf,
} from '../../../kernels/verdict/findings.ts';
import { startOf } from '../../../kernels/verdict/levels.ts';
import { diagramIn, wallText } from '../pipeline/levels.ts';
import type { Subject } from '../pipeline/subject.ts';

export interface Shown extends Finding {
  /** It stands in a line beneath the chief findings. */
  readonly isMinor?: boolean;
}

/** What the nodes on the way to a part's file tell of it. */
interface Made {
  /** The wall of a sheet that Hold Topology has made thicker than 2c. */
  readonly filmWall?: number;
  readonly size?: readonly number[];
  /** The factors along x, y and z of each step that scales its mesh. */
  readonly scalings?: readonly (readonly number[])[];
  /** Whether the graph's file holds another part. */
  readonly isUnwritten?: boolean;
}

function safeFinding(range: Range): Finding {
  const finding = rangeFinding(verdictOf(range));
  return range.trade ? { ...finding, note: `best trade at ${wallText(range.trade.c)}` } : finding;
}

function wallFinding(
  { chosen, topology, held, solid: made }: Subject,
  c: number,
  { filmWall, isUnwritten, scalings = [] }: Made,
): Finding {
  const what = topology && diagramIn(topology).provenance?.signed ? 'change' : 'wall';
  const label =
    chosen === undefined || isUnwritten ? 'Wall on show' : `${c === chosen ? 'Chosen' : 'Previewed'} ${what}`;
  const film = c === chosen ? filmWall : undefined;
  if (scalings.length > 0) {
    const half = film === undefined ? c : film / 2;
    const ends = [Math.min, Math.max].map((end) => scalings.reduce((all, own) => all * end(...own), half));
    const value = [...new Set(ends.map((end) => wallText(end)))].join(' to ');
    return { label, value, note: `${wallText(half)} before its mesh is scaled`, tone: 'warn' };
  }
  if (film !== undefined)
    return { label, value: wallText(film / 2), note: `the least film, not ${wallText(c)}`, tone: 'warn' };
  const hasShape = topology?.kind === 'range' && (topology.part ?? topology.diagram.provenance?.shapeVolume);
  const own = c === chosen ? held : undefined;
  const porosity = c === chosen && made ? porosityOf(made) : own?.porosity;
  if (hasShape)
    return {
      label,
      value: wallText(c),
      note: `${percent(porosity ?? porosityAt(topology, c))} porous in its shape`,
    };
  const solid = topology ? `, ${percent(own?.volumeRatio ?? volumeRatioAt(diagramIn(topology), c))} solid` : '';
  return { label, value: wallText(c), note: `twice c = ${figure(c, 3)} mm${solid}` };
}

function poreFinding({ chosen, held }: Subject, range: Range, c: number): Finding {
  const own = c === chosen ? held : undefined;
  const { pinholesLeft, poresClosed, bridges } = own ? { ...own, bridges: 0 } : faultsAt(range, c);
  const faults = [
    poresClosed > 0 && `${figure(poresClosed)} closed`,
    pinholesLeft > 0 && `${counted(pinholesLeft, 'pinhole')} open`,
    pinholesLeft + poresClosed === 0 && bridges > 0 && counted(bridges, 'extra loop'),
  ].filter((fault) => fault !== false);
  // Too thin a wall has no pinholes only because it has not joined up yet.
  if (!own && faults.length === 0 && c < startOf(range)) faults.push('the wall is not yet whole');
  const how = own?.changed ? `, by changing ${percent(own.changed)}` : ' at this wall';
  const sound = (range.pores > 0 ? 'all open' : 'no pinholes') + how;
  return {
    label: 'Pores',
    value: poresText(verdictOf(range)),
    note: faults.length > 0 ? faults.join(', ') + (held && !own ? ' before repairs' : '') : sound,
    tone: faults.length > 0 ? 'warn' : undefined,
  };
}

function solidFindings(solid: Solid, { size = sidesOf(solid.bounds), scalings = [] }: Made): Finding[] {
  const [{ betti }, volume] = [solid, scalings.flat().reduce((all, factor) => all * factor, solid.volume)];
  const [[pieces, loops, cavities], porosity] = [betti, porosityOf(solid)];
  return [
    {
      label: 'Size',
      value: `${size.map((side) => figure(side, 3)).join(' × ')} mm`,
      note: '',
    },
    {
      label: 'Volume',
      value: `${figure(volume)} mm³`,
      note: solid.field.provenance?.shapeVolume
        ? `${percent(porosity)} porous in its shape`
        : `${percent(1 - porosity)} of its box`,
    },
    {
      label: 'Topology',
      value: counted(loops, 'loop'),
      note: `${counted(pieces, 'piece')}, ${counted(cavities, 'sealed cavity', 'sealed cavities')}`,
      tone: pieces > 1 || cavities > 0 ? 'warn' : undefined,
    },
  ];
}

/** The safe wall, the wall on show, the pores and how sure all that is, as far as they are known. */
export function findingsOf(subject: Subject, made: Made = {}): Shown[] {
  const { topology, c, solid } = subject;
  if (c === undefined) return [];
  if (topology?.kind !== 'range') return solid ? solidFindings(solid, made) : [wallFinding(subject, c, made)];
  const counts = topology.part && solid && { ...topology, part: { ...topology.part, c: solid.c, betti: solid.betti } };
  return [
    safeFinding(topology),
    wallFinding(subject, c, made),
    topology.part && !subject.held
      ? narrowestFinding(counts ?? topology, c)
      : poreFinding(subject, counts ?? topology, c),
    { ...certaintyFinding(verdictOf(topology)), isMinor: true },
  ];
}
