using CellSim.Input.Diagnostics;
using CellSim.Input.Files;

namespace CellSim.Input.Grids;

/// <summary>Reads a grid from either kind of file.</summary>
internal static class GridFiles
{
    /// <exception cref="InputException">At the first fault.</exception>
    public static GridBuilder Read(string path, bool isSimBench, Place namedAt, InputFiles files, Findings findings) => isSimBench
        ? new SimBenchImport(path, namedAt, files, findings).Read()
        : new PandapowerImport(files.Read(path, namedAt), findings).Read();
}
