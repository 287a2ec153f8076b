using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using HpcEdges.Examples;

// Usage: Quadrants [OUT.npz [CELLS]]. Solves a four-quadrant problem, and writes it as numpy.savez would.
int count = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 240;
double[][] flow = new QuadrantSolver(count).Solve();
double[] centres = [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];
string[] names = ["density", "velocity_x", "velocity_y", "pressure", "x", "y"];
using ZipArchive archive = new(File.Create(args.FirstOrDefault("quadrants.npz")), ZipArchiveMode.Create);
foreach ((string name, double[] values) in names.Zip([.. flow, centres, centres]))
{
    string shape = values.Length == count ? $"{count}," : $"{count}, {count}";
    string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}".PadRight(117) + "\n";
    using Stream stream = archive.CreateEntry($"{name}.npy").Open();
    stream.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
    stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
}

Console.WriteLine(
    $"Four shocks that meet, on {count} x {count} cells. They start at the Mach numbers 2.1 and 3.");
