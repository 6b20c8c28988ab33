namespace Holter.Signals;

/// <summary>The segments of a WFDB record, end to end. One is open at a time, and a lead it lacks is missing.</summary>
internal sealed class SegmentedRecording : Recording
{
    private readonly List<long> _starts = [];
    private readonly List<Segment> _segments = [];
    private readonly double[] _steps;
    private Segment? _current;
    private WfdbRecording? _open;
    private float[][] _block = [];

    public SegmentedRecording(
        WfdbHeader header, Dictionary<string, WfdbHeader> headers, IReadOnlyList<PickedLead> leads,
        IReadOnlyList<SignalChannel> channels)
    {
        (Leads, SampleRate) = ([.. leads.Select(lead => lead.Name)], channels[leads[0].Channel].Rate);
        InputLimits.CheckRate(header.Path, SampleRate);
        InputLimits.CheckSeconds(header.Path, header.Segments.Sum(segment => segment.Length / header.SampleRate));
        _steps = new double[leads.Count];
        Dictionary<WfdbSegment, Segment> known = [];
        foreach (WfdbSegment entry in header.Segments.Where(segment => segment.Length > 0))
        {
            if (!known.TryGetValue(entry, out Segment? segment))
            {
                WfdbHeader? own = headers.GetValueOrDefault(entry.Name);
                known[entry] = segment = own is null
                    ? new Segment(header, [], [])
                    : Match(own with { Length = entry.Length }, leads, channels, header.Segments[0].Length == 0);
            }

            _starts.Add(Length);
            _segments.Add(segment);
            Length += entry.Length * (long)Math.Round(SampleRate / header.SampleRate);
        }

        _starts.Add(Length);
    }

    public override IReadOnlyList<string> Leads { get; }

    public override double SampleRate { get; }

    public override long Length { get; }

    public override double StepMicrovolts(int lead) => _steps[lead];

    public override void Read(long start, int count, float[][] microvolts)
    {
        CheckRange(start, count);
        Blank(microvolts, count);
        int found = _starts.BinarySearch(start);
        for (int i = found < 0 ? ~found - 1 : found, done = 0; done < count; i++)
        {
            Segment segment = _segments[i];
            int length = (int)Math.Min(count - done, _starts[i + 1] - start - done);
            if (segment.Leads.Count > 0)
            {
                if (_open is null || !ReferenceEquals(segment, _current))
                {
                    _open?.Dispose();
                    (_current, _open) = (null, null);
                    (_current, _open) = (segment, new WfdbRecording(segment.Header, segment.Leads));
                }

                _block = _block is [var first, ..] && first.Length >= length ? _block : NewBlock(length);
                _open.Read(start + done - _starts[i], length, _block);
                Copy(_block[..segment.Leads.Count], [.. segment.Places.Select(lead => microvolts[lead])], done, length);
            }

            done += length;
        }
    }

    public override void Dispose()
    {
        _open?.Dispose();
        base.Dispose();
    }

    /// <summary>Finds the leads in a segment, and opens it once so that a fault shows at the start.</summary>
    /// <param name="byLabel">The segments may differ in their signals. Otherwise they all keep one order.</param>
    private Segment Match(
        WfdbHeader header, IReadOnlyList<PickedLead> leads, IReadOnlyList<SignalChannel> channels, bool byLabel)
    {
        var segment = new Segment(header, [], []);
        foreach ((int place, PickedLead lead) in leads.Index())
        {
            string label = channels[lead.Channel].Label;
            int index = !byLabel ? lead.Channel : header.Signals.Index()
                .Where(signal => (signal.Item.Description ?? "") == label).Select(signal => signal.Index)
                .Skip(channels.Take(lead.Channel).Count(other => other.Label == label)).DefaultIfEmpty(-1).First();
            if (header.Signals.ElementAtOrDefault(index) is { IsNull: false } signal)
            {
                double microvolts = Voltage.Microvolts(signal.Units) ?? lead.Microvolts;
                segment.Leads.Add(new PickedLead(index, lead.Name, microvolts));
                segment.Places.Add(place);
                _steps[place] = Math.Abs(microvolts / signal.Gain);
            }
        }

        if (header.Segments.Count > 0 || segment.Leads.Exists(lead =>
            Math.Abs((header.SampleRate * header.Signals[lead.Channel].SamplesPerFrame / SampleRate) - 1) > 1e-6))
        {
            throw new InputException(
                header.Path, "this segment has another rate than its record, or segments of its own. Open it alone.");
        }

        if (segment.Leads.Count > 0)
        {
            new WfdbRecording(header, segment.Leads).Dispose();
        }

        return segment;
    }

    /// <param name="Places">Where each of its leads stands among the record's.</param>
    private sealed record Segment(WfdbHeader Header, List<PickedLead> Leads, List<int> Places);
}
