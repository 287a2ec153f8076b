using System.Globalization;
using System.Text.Json;

namespace HpcEdges.Cli;

/// <summary>How a scan was acquired, from the BIDS sidecar beside it or from the same keys in an MRtrix header.</summary>
internal sealed class Acquisition
{
    private readonly Dictionary<string, string> fields = [];
    private readonly MifHeader? header;
    private readonly Action<string> note;

    public Acquisition(string path, ImageReader reader, Action<string> note)
    {
        string sidecar = $"{ImageName.Of(path).Stem}.json";
        (header, this.note) = (reader.Mif, note);
        bool hasSidecar = reader.IsScan && path != "-" && File.Exists(sidecar);
        Source = hasSidecar ? Path.GetFileName(sidecar) : "the header";
        try
        {
            using JsonDocument? json = hasSidecar ? JsonDocument.Parse(File.ReadAllText(sidecar)) : null;
            fields = json?.RootElement.EnumerateObject().DistinctBy(field => field.Name)
                .ToDictionary(field => field.Name, field => field.Value.ToString()) ?? [];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            note($"{Source} is not a JSON object, so it was not used.");
        }
    }

    public string Source { get; }

    public bool IsVolume => this["MRAcquisitionType"] == "3D";

    public int? SliceAxis => AxisOf("SliceEncodingDirection");

    public int? PhaseAxis => AxisOf("PhaseEncodingDirection");

    /// <summary>The fraction, if it is below 1 and concerns the phase encoding.</summary>
    public double? PartialFourier
    {
        get
        {
            string? text = this["PartialFourier"], direction = this["PartialFourierDirection"];
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double fraction);
            if (text is null || fraction == 1)
            {
                return null;
            }

            if (isNumber && fraction is > 0.5 and < 1 && direction?.ToUpperInvariant() is null or "PHASE")
            {
                return fraction;
            }

            string along = direction is null ? "" : $" along {Text.Excerpt(direction)}";
            note($"PartialFourier is {Text.Excerpt(text)}{along} in {Source}, which was not used. See --partial-fourier.");
            return null;
        }
    }

    private string? this[string key] => fields.GetValueOrDefault(key) ?? header?[key];

    /// <summary>The letters i, j and k are the file's first three axes, and a sign does not matter here.</summary>
    private int? AxisOf(string key) => this[key]?.TrimEnd('-') is [>= 'i' and <= 'k' and char letter] ? letter - 'i' : null;
}
