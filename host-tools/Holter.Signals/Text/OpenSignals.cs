using System.Text.Json;

namespace Holter.Signals;

/// <summary>The export of BITalino's program, OpenSignals, which describes its columns in a line of JSON.</summary>
internal sealed record OpenSignals(double Rate, StartTime? Start, List<TextColumn> Columns)
{
    /// <summary>The whole range of a BITalino's converter: its 3.3 V, through the ECG sensor's gain of 1,100.</summary>
    private const double RangeMicrovolts = 3.3e6 / 1100;

    /// <summary>Null unless the file is such an export.</summary>
    public static OpenSignals? Of(string path, TextLayout layout)
    {
        if (layout.Titles is not [var name, var second, ..] || !name.Contains("OpenSignals Text File")
            || !second.Contains('{'))
        {
            return null;
        }

        try
        {
            using var json = JsonDocument.Parse(second[second.IndexOf('{')..].TrimEnd());
            List<JsonElement> devices = [.. json.RootElement.EnumerateObject().Select(device => device.Value)
                .OrderBy(device => device.TryGetProperty("position", out JsonElement at) ? at.GetInt32() : 0)];
            List<TextColumn> columns = [];
            devices.ForEach(device => columns.AddRange(ColumnsOf(device, columns.Count)));
            var clock = new ClockReader();
            clock.TryRead(Text(devices[0], "time"), Text(devices[0], "date"), out _);
            return new OpenSignals(devices[0].GetProperty("sampling rate").GetDouble(), clock.Start, columns);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException
            or FormatException or IndexOutOfRangeException or ArgumentException)
        {
            throw new InputException(
                path, "the OpenSignals header on its second line is damaged. Export it again.", error);
        }
    }

    private static string Text(JsonElement device, string name) =>
        device.TryGetProperty(name, out JsonElement value) ? value.ToString() : "";

    /// <summary>A counter and the digital pins come first, and then a column for each sensor.</summary>
    private static List<TextColumn> ColumnsOf(JsonElement device, int first)
    {
        JsonElement names = device.GetProperty("column");
        JsonElement sensors = device.GetProperty("sensor");
        JsonElement bits = device.GetProperty("resolution");
        bool isBitalino = Text(device, "device").StartsWith("bitalino", StringComparison.Ordinal);
        List<TextColumn> columns = [];
        for (int i = 0, left = names.GetArrayLength(); left > 0; i++, left--)
        {
            string sensor = left <= sensors.GetArrayLength() ? $"{sensors[sensors.GetArrayLength() - left]}" : "";
            double codes =
                left <= bits.GetArrayLength() ? Math.Pow(2, bits[bits.GetArrayLength() - left].GetInt32()) : 0;
            bool isEcg = sensor.StartsWith("ECG", StringComparison.Ordinal);
            (string unit, double zero) = !isEcg ? ("", 0)
                : Text(device, "convertedValues") is "1" ? ("mV", 0)
                : (isBitalino ? $"{RangeMicrovolts / codes} uV" : "", codes / 2);
            string name = FieldText.OneLine($"{(sensor is "" && i > 0 ? "pin" : sensor)} {names[i]}");
            columns.Add(new TextColumn(first + i, new Heading(name, unit), CellKind.Number)
            {
                Zero = zero,
                Modulus = i == 0 ? codes : 0,
            });
        }

        return columns;
    }
}
