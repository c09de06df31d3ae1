package org.taugrid.cli.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.cli.FakeSolution;
import org.taugrid.cli.Tools;
import org.taugrid.problem.Point;

class VtuWriterTest {
    /** A twisted cell would not have its true size. */
    private static final String READ_BOTH_WAYS = """
            import sys, meshio, numpy
            from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
            from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
            from vtkmodules.util.numpy_support import vtk_to_numpy as array
            mesh = meshio.read(sys.argv[1])
            reader = vtkXMLUnstructuredGridReader()
            reader.SetFileName(sys.argv[1])
            sizes = vtkCellSizeFilter()
            sizes.SetInputConnection(reader.GetOutputPort())
            sizes.Update()
            grid = sizes.GetOutput()
            cells, = mesh.cells
            level, = mesh.cell_data['level']
            assert numpy.array_equal(array(grid.GetPoints().GetData()), mesh.points)
            assert numpy.array_equal(array(grid.GetCells().GetConnectivityArray()), cells.data.ravel())
            assert numpy.array_equal(array(grid.GetCellData().GetArray('level')), level)
            assert numpy.array_equal(array(grid.GetPointData().GetArray('u')), mesh.point_data['u'])
            assert numpy.allclose(mesh.point_data['u'], mesh.points @ [1, 2, 3], atol=1e-14)
            size = array(grid.GetCellData().GetArray('Area' if cells.type == 'quad' else 'Volume'))
            print(cells.type, len(cells.data), '%.6f %.6f' % (size[level == 3].sum(), size[level == 40].sum()))
            """;

    @ParameterizedTest
    @CsvSource({"2, 128, quad 12304 0.750000 0.040000", "3, 16, hexahedron 3136 0.750000 0.040000"})
    void meshioAndVtkReadAlignedAndRotatedPatches(int dimension, int n, String expected, @TempDir Path folder)
            throws Exception {
        ToDoubleFunction<Point> u = p -> p.x() + 2 * p.y() + 3 * p.z();
        Path file = folder.resolve("solution.vtu");
        VtuWriter.write(
                new FakeSolution(
                        FakeSolution.grid(dimension, 3, n, p -> p.x() < 0.5 || p.y() < 0.5, p -> p, u),
                        FakeSolution.grid(dimension, 40, 4, p -> true, FakeSolution.turned(0.5, 0.2), u)),
                Map.of(),
                file);
        assertThat(Tools.python(READ_BOTH_WAYS, file)).isEqualTo(expected);
    }
}
