"""Times VTK's fastest filters on the mesh and field that scene.ts has written. Prints milliseconds as JSON."""

import json
import statistics
import sys
import time
from array import array

import vtk

folder = sys.argv[1]
positions = json.loads(sys.argv[2])
kept = []


def load(name, code, target, components=1):
    data = array(code, open(f"{folder}/{name}", "rb").read())
    kept.append(data)
    target.SetNumberOfComponents(components)
    target.SetVoidArray(data, len(data), 1)
    return target


points = vtk.vtkPoints()
points.SetData(load("nodes.bin", "d", vtk.vtkDoubleArray(), 3))
cells = vtk.vtkCellArray()
cells.SetData(4, load("cells.bin", "i", vtk.vtkTypeInt32Array()))
grid = vtk.vtkUnstructuredGrid()
grid.SetPoints(points)
grid.SetCells(vtk.VTK_TETRA, cells)
grid.GetPointData().SetScalars(load("values.bin", "d", vtk.vtkDoubleArray()))


def timed(algorithm, change, settings):
    algorithm.SetInputData(grid)
    times = []
    for setting in settings:
        change(setting)
        start = time.perf_counter()
        algorithm.Update()
        times.append(1000 * (time.perf_counter() - start))
        assert algorithm.GetOutput().GetNumberOfCells() > 0
    return statistics.median(times)


plane = vtk.vtkPlane()
plane.SetNormal(1, 0.3, 0.2)
cutter = vtk.vtk3DLinearGridPlaneCutter()
cutter.SetPlane(plane)
contour = vtk.vtkContour3DLinearGrid()
surfaces = [vtk.vtkGeometryFilter(), vtk.vtkDataSetSurfaceFilter()]

print(json.dumps({
    "cut": timed(cutter, lambda x: plane.SetOrigin(x, 0.5, 0.5), positions),
    "isosurface": timed(contour, lambda level: contour.SetValue(0, level), positions),
    "outer surface": min(timed(surface, lambda _: surface.Modified(), range(3)) for surface in surfaces),
}))
