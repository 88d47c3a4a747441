// VTK's XML unstructured grid of hexahedra, for ParaView and meshio.

import { elementsOf, USUAL_CORNERS, type Specimen } from '../../kernels/physics/specimen.ts';
import type { Content } from './content.ts';
import { vtkXmlFile } from './vtk-xml.ts';

const VTK_HEXAHEDRON = 12;

export function vtuFile(specimen: Specimen): Content {
  const { cells, corners, faces, positions } = elementsOf(specimen);
  const connectivity = corners.map((_, at) => corners[(at & ~7) + USUAL_CORNERS[at & 7]]);
  const offsets = cells.map((_, element) => 8 * (element + 1));
  return vtkXmlFile(
    'UnstructuredGrid',
    (tagOf) => `<UnstructuredGrid>
<Piece NumberOfPoints="${faces.length}" NumberOfCells="${cells.length}">
<PointData>
${tagOf('Name="faces"', faces)}
</PointData>
<Points>
${tagOf('Name="Points" NumberOfComponents="3"', positions)}
</Points>
<Cells>
${tagOf('Name="connectivity"', connectivity)}
${tagOf('Name="offsets"', offsets)}
${tagOf('Name="types"', new Uint8Array(cells.length).fill(VTK_HEXAHEDRON))}
</Cells>
</Piece>
</UnstructuredGrid>`,
  );
}
