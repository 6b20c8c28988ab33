namespace Holter.Signals;

/// <summary>A table of samples, as people and programs save one.</summary>
internal sealed class TextFile : SignalFile
{
    /// <summary>A rate that is stated and one from the times are the same within this share.</summary>
    private const double Agreement = 0.01;

    /// <summary>A factor of 100 apart, so that at most one unit of time puts a table's rate between them.</summary>
    private const double LowestUsualRate = 50;
    private const double HighestUsualRate = 5000;

    private static readonly (string Name, double Seconds)[] Units =
        [("seconds", 1), ("milliseconds", 1e-3), ("microseconds", 1e-6), ("nanoseconds", 1e-9)];

    private readonly TextLayout _layout;
    private readonly List<TextColumn> _signals;
    private readonly TextColumn? _time;

    /// <summary>From the user, or else from the titles.</summary>
    private readonly double? _rate;

    public TextFile(string path, ReadOptions options)
        : base(path)
    {
        _layout = new TextLayout(path, options);
        TitleFacts facts = _layout.Facts;
        if (OpenSignals.Of(path, _layout) is { } export)
        {
            _layout.Columns.Clear();
            _layout.Columns.AddRange(export.Columns);
            (_rate, Start, _time) = (export.Rate, export.Start, export.Columns.FirstOrDefault());
        }
        else
        {
            _time = _layout.Columns.Where(column => RankAsTime(column) > 0).MaxBy(RankAsTime);
            // A title is prose, and may have been misunderstood, so here the user has the last word.
            if (options.Rate is { } given && facts.Rate is { } titled && given != titled)
            {
                Warnings.Add($"a title seems to give {titled} samples a second, and --rate is taken in its place.");
            }

            (_rate, Start) = (options.Rate ?? facts.Rate, facts.Start ?? _layout.FirstClock());
        }

        if (_layout.Remark is { } remark)
        {
            Warnings.Add($"a line under the headings is passed over: \"{InputException.Excerpt(remark)}\".");
        }

        _signals = _layout.Columns.FindAll(column => column.Kind == CellKind.Number && column != _time
            && RankAsTime(column) == 0 && (column.Heading.IsSignal || !column.Heading.IsTime));
        Channels = _signals.ConvertAll(column => new SignalChannel(
            _signals.Count == 1 && facts.Lead is not "" && !column.Heading.IsSignal ? facts.Lead : column.Heading.Name,
            column.Heading.Unit is "" ? facts.Units : column.Heading.Unit));
    }

    public override IReadOnlyList<SignalChannel> Channels { get; }

    public bool LacksRate => _rate is null && (_time is null || IsCounter);

    private bool IsCounter => _time is { Kind: CellKind.Number, Heading: { IsCount: true, IsTime: false } heading }
        && TimeUnits.Seconds(heading.Unit) is null;

    public override Recording Open(IReadOnlyList<PickedLead> leads)
    {
        if (LacksRate)
        {
            throw NeedsRate("it has no column of times and states no one sample rate");
        }

        var rows = new TextRows(
            this, _layout, [.. leads.Select(lead => (_signals[lead.Channel], lead.Microvolts))], _time,
            _layout.Columns.Find(column => column.Kind == CellKind.Date));
        try
        {
            rows.Read();
            (double rate, List<StoredRun> runs) = Place(rows.Times);
            var stored = new SpooledRecording([.. leads.Select(lead => lead.Name)], rate, rows);
            CheckSize(stored);
            if (runs is [_, .., var last])
            {
                double seconds = (last.Position - last.Stored) / rate;
                Warnings.Add($"its times jump in {runs.Count - 1} place(s), so {seconds:0.###} s are kept as missing.");
            }

            return runs.Count > 1 ? new GappedRecording(stored, runs) : stored;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>
    /// 0 for a column that is no time. A sensor's own count of time is steadier than a phone's clock.
    /// </summary>
    private int RankAsTime(TextColumn column) => column switch
    {
        { Kind: CellKind.Clock } => 4,
        { Kind: not CellKind.Number } => 0,
        { Heading.IsTime: true } when Voltage.Microvolts(column.Heading.Unit) is null && !column.Heading.IsSignal =>
            !column.Rises ? 1 : TimeUnits.Seconds(column.Heading.Unit) is null ? 3 : 5,
        { Heading.IsSignal: true } or { RisesSteadily: false } => 0,
        _ => _layout.Columns.Count(other => other.Kind == CellKind.Number) > 1 ? 2 : 0,
    };

    private InputException NeedsRate(string cause) => new(Path, $"{cause}. Give --rate, in samples a second.");

    private (double Rate, List<StoredRun> Runs) Place(Spool<double> times)
    {
        if (_time is null || times.Count < 2 || times[times.Count - 1] == 0)
        {
            return (_rate ?? throw NeedsRate("its times never change"), []);
        }

        var grid = new TimeGrid(Path, times);
        if (!grid.HasStep)
        {
            return (_rate ?? throw NeedsRate("its times change too seldom to show its rate"), []);
        }

        double? unit = IsCounter ? null : UnitOf(grid, _time);
        if (unit is not { } seconds)
        {
            return (_rate ?? throw NeedsRate("its first column may count samples or time, and does not say"),
                grid.Runs(grid.Step));
        }

        double rate = grid.Rate(seconds), error = grid.LargestError * seconds;

        // Two clocks drift apart by up to about one part in ten thousand.
        if (error > Math.Max(Math.Max(0.25, 3 * grid.Stride * seconds), 1e-4 * times.Count / rate))
        {
            string cause = $"its times are not evenly spaced: row {grid.WorstRow + 1} is {error:G2} s from where a "
                + $"steady {rate:G5} samples a second would put it";
            rate = _rate ?? throw NeedsRate(cause);
            Warnings.Add($"{cause}. The rows are taken as {rate} a second.");
        }
        else if (_rate is { } stated && Math.Abs((stated / rate) - 1) < Agreement)
        {
            rate = stated;
        }

        return (rate, grid.Runs(1 / (rate * seconds)));
    }

    /// <summary>The seconds in the time column's unit. Null if it could as well be counting samples.</summary>
    private double? UnitOf(TimeGrid grid, TextColumn time)
    {
        if ((time.Kind == CellKind.Clock ? 1 : TimeUnits.Seconds(time.Heading.Unit)) is { } stated)
        {
            return stated;
        }

        bool Fits(double rate) => _rate is { } given
            ? Math.Abs((given / rate) - 1) < Agreement
            : rate is >= LowestUsualRate and < HighestUsualRate && Math.Abs(grid.Step - 1) > Agreement;
        (string name, double seconds) = Array.Find(Units, unit => Fits(1 / (grid.Step * unit.Seconds)));
        if (_rate is not null)
        {
            return seconds > 0 ? seconds : null;
        }

        (name, seconds) = seconds == 0 && grid.Step < 1 - Agreement ? Units[0] : (name, seconds);
        if (seconds > 0)
        {
            Warnings.Add($"its times have no unit, and are taken as {name}. If they are not, give --rate.");
        }

        return seconds > 0 ? seconds : null;
    }

    /// <summary>Units that are wrong are wrong by a thousand, which shows in the first seconds.</summary>
    private void CheckSize(Recording recording)
    {
        float[][] start = HeldRecording.Of(recording, 0, (int)Math.Min(recording.Length, 1 << 14)).Microvolts;
        float span = start.Min(lead => lead.Where(float.IsFinite).DefaultIfEmpty().ToArray() is var values
            && values.Max() > values.Min() ? values.Max() - values.Min() : float.PositiveInfinity);
        if (span is < 10 or (> 100_000 and < float.PositiveInfinity))
        {
            Warnings.Add(
                $"a lead spans {span / 1000:G3} mV at the start, where an ECG spans about 1. Check its units.");
        }
    }

    private sealed class SpooledRecording(IReadOnlyList<string> leads, double rate, TextRows rows) : Recording
    {
        public override IReadOnlyList<string> Leads => leads;

        public override double SampleRate => rate;

        public override long Length => rows.Samples[0].Count;

        public override void Read(long start, int count, float[][] microvolts)
        {
            CheckRange(start, count);
            for (int lead = 0; lead < leads.Count; lead++)
            {
                rows.Samples[lead].CopyTo(start, microvolts[lead].AsSpan(0, count));
            }
        }

        public override void Dispose()
        {
            rows.Dispose();
            base.Dispose();
        }
    }
}
