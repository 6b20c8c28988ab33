namespace Holter.Signals;

/// <summary>A column of a table, and what its first rows show of it.</summary>
internal sealed record TextColumn(int Index, Heading Heading, CellKind Kind)
{
    /// <summary>It has read the first rows already, so it knows the column's decimal mark.</summary>
    public NumberReader Numbers { get; } = new();

    /// <summary>Its first values never fall, and end higher than they start.</summary>
    public bool Rises { get; private init; }

    /// <summary>Nearly every one is higher than the last.</summary>
    public bool RisesSteadily { get; private init; }

    /// <summary>The value that stands for 0 V.</summary>
    public double Zero { get; init; }

    /// <summary>A counter starts again from 0 when it reaches this.</summary>
    public double Modulus { get; init; }

    /// <param name="mark">The table's decimal mark, for a column whose own cells do not show one.</param>
    public static TextColumn Of(int index, Heading heading, CellKind kind, List<string> cells, char mark)
    {
        var column = new TextColumn(index, heading, kind);
        column.Numbers.Mark = NumberReader.MarkOf(cells) is not '\0' and var own ? own : mark;
        List<double> values = [];
        string unit = heading.Unit;

        // The first pass learns how the numbers are written.
        for (int pass = 0; pass < 2 && kind == CellKind.Number; pass++)
        {
            values.Clear();
            foreach (string cell in cells)
            {
                if (column.Numbers.TryRead(cell, out double value))
                {
                    values.Add(value);
                    unit = unit is "" ? column.Numbers.Unit : unit;
                }
            }
        }

        List<double> steps = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
        bool rises = steps.Sum() > 0 && steps.TrueForAll(step => step >= 0);

        // No ECG rises all the way, so this is the likes of "ecg_time", or a count that is headed "i".
        if (rises && values.Count > 10 && heading.IsSignal && Voltage.Microvolts(unit) is null)
        {
            heading = heading with { Name = heading.IsTime ? "time" : "index" };
        }

        return column with
        {
            Heading = heading with { Unit = unit },
            Rises = rises,
            RisesSteadily = rises && 4 * steps.Count(step => step > 0) > steps.Count,
        };
    }
}
