// VTK's XML image data, for ParaView.

import { stepsOf } from '../../kernels/geometry/lattice.ts';
import type { Grid } from '../../kernels/values.ts';
import type { Content } from './content.ts';
import { vtkXmlFile } from './vtk-xml.ts';

export function vtiFile(grid: Grid): Content {
  const extent = grid.shape.map((nodes) => `0 ${nodes - 1}`).join(' ');
  const spacing = stepsOf(grid).map((step) => step || 1);
  return vtkXmlFile(
    'ImageData',
    (tagOf) => `<ImageData WholeExtent="${extent}" Origin="${grid.box.min.join(' ')}" Spacing="${spacing.join(' ')}">
<Piece Extent="${extent}">
<PointData Scalars="f">
${tagOf('Name="f"', grid.precise ?? grid.values)}
</PointData>
</Piece>
</ImageData>`,
  );
}
