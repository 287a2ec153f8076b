using System.Runtime.InteropServices;
using System.Text;

namespace HpcEdges;

/// <summary>Writes fronts as VTK's XML poly data, with each array in base 64 after its length in bytes.</summary>
internal static class PolyData
{
    private delegate T Getter<T>(in FrontPoint point);

    public static void Write(Stream stream, int dimensions, ReadOnlySpan<FrontPoint> points, ReadOnlySpan<int> connections)
    {
        using StreamWriter text = new(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        int[] corners = dimensions == 1 ? [.. Enumerable.Range(0, points.Length)] : connections.ToArray();
        (string cells, int count) =
            (dimensions == 1 ? "Verts" : dimensions == 2 ? "Lines" : "Polys", corners.Length / dimensions);
        text.WriteLine("""<?xml version="1.0"?>""");
        text.WriteLine(
            """<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64"><PolyData>""");
        text.WriteLine(
            FormattableString.Invariant($"""<Piece NumberOfPoints="{points.Length}" NumberOf{cells}="{count}">"""));
        text.WriteLine("""<PointData Normals="normal">""");
        WriteFields(text, points);
        text.WriteLine("</PointData><Points>");
        WriteField(text, "place", points, (in p) => p.Place);
        text.WriteLine($"</Points><{cells}>");
        WriteArray(text, "connectivity", corners);
        WriteArray(text, "offsets", [.. Enumerable.Range(1, count).Select(cell => cell * dimensions)]);
        text.WriteLine($"</{cells}></Piece></PolyData></VTKFile>");
    }

    private static void WriteFields(StreamWriter text, ReadOnlySpan<FrontPoint> points)
    {
        WriteField(text, "normal", points, (in p) => p.Normal);
        WriteField(text, "kind", points, (in p) => (int)p.Kind);
        WriteField(text, "label", points, (in p) => p.Label);
        WriteField(text, "jump", points, (in p) => p.Jump);
        WriteField(text, "width", points, (in p) => p.Width);
        WriteField(text, "place_error", points, (in p) => p.PlaceError);
        if (points is [{ Kind: FrontKind.Front }, ..])
        {
            WriteField(text, "ahead_value", points, (in p) => p.Ahead.Density);
            WriteField(text, "behind_value", points, (in p) => p.Behind.Density);
            return;
        }

        WriteField(text, "mach", points, (in p) => p.Mach);
        WriteField(text, "mach_error", points, (in p) => p.MachError);
        WriteField(text, "speed", points, (in p) => p.Speed);
        foreach (string side in (string[])["ahead", "behind"])
        {
            GasState State(in FrontPoint point) => side == "ahead" ? point.Ahead : point.Behind;
            WriteField(text, $"{side}_density", points, (in p) => State(p).Density);
            WriteField(text, $"{side}_velocity", points, (in p) => State(p).Velocity);
            WriteField(text, $"{side}_pressure", points, (in p) => State(p).Pressure);
        }
    }

    private static void WriteField<T>(StreamWriter text, string name, ReadOnlySpan<FrontPoint> points, Getter<T> read)
        where T : unmanaged
    {
        T[] values = new T[points.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = read(points[i]);
        }

        WriteArray(text, name, values);
    }

    private static void WriteArray<T>(StreamWriter text, string name, T[] values)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan());
        (string type, string parts) =
            (typeof(T) == typeof(int) ? "Int32" : "Float64", typeof(T) == typeof(Vector3D) ? "3" : "1");
        text.WriteLine($"""<DataArray type="{type}" Name="{name}" NumberOfComponents="{parts}" format="binary">""");
        text.WriteLine(Convert.ToBase64String([.. BitConverter.GetBytes((long)bytes.Length), .. bytes]));
        text.WriteLine("</DataArray>");
    }
}
