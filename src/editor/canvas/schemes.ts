import { ClassicPreset, type GetSchemes } from 'rete';
import type { Area2D, AreaPlugin, RenderSignal } from 'rete-area-plugin';
import type { MinimapExtra } from 'rete-minimap-plugin';
import type { Link } from '../../runtime/graph/graph.ts';

/** Rete's stand-in for a node, a note or a frame. */
export class Box extends ClassicPreset.Node {
  width = 0;
  height = 0;

  constructor(
    id: string,
    readonly shows: 'node' | 'note' | 'frame',
  ) {
    super(id);
    this.id = id;
  }
}

/** Rete's stand-in for a link. The one being drawn has no `link` yet. */
type Wire = ClassicPreset.Connection<ClassicPreset.Node, ClassicPreset.Node> & { readonly link?: Link };

export type Schemes = GetSchemes<Box, Wire>;
export type Extra = MinimapExtra | RenderSignal<'socket', { nodeId: string; side: 'input' | 'output'; key: string }>;
export type Signal = Area2D<Schemes> | Extra;
export type Area = AreaPlugin<Schemes, Extra>;
