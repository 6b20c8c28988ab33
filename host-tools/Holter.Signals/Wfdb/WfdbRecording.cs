using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Holter.Signals;

/// <summary>A WFDB record. All that could make a read fail is checked when it is opened.</summary>
internal sealed class WfdbRecording : Recording
{
    private readonly WfdbHeader _header;
    private readonly double[] _microvoltsPerCode;
    private readonly List<WfdbSignalFile> _files = [];

    public WfdbRecording(WfdbHeader header)
    {
        _header = header;
        RefuseUnsupported();
        _microvoltsPerCode = [.. header.Signals.Select(signal => MicrovoltsIn(signal.Units) / signal.Gain)];
        Leads = [.. header.Signals.Select((signal, index) => signal.Description ?? $"ECG{index + 1}")];
        try
        {
            OpenFiles();
            Length = MeasureLength();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override IReadOnlyList<string> Leads { get; }

    public override double SampleRate => _header.SampleRate;

    public override long Length { get; }

    public override IReadOnlyList<string> Files => [_header.Path, .. _files.Select(file => file.Path)];

    public override void Read(long start, int count, float[][] microvolts)
    {
        CheckRange(start, count);
        for (int done = 0; done < count; done += WfdbSignalFile.MaxFrames)
        {
            int frames = Math.Min(WfdbSignalFile.MaxFrames, count - done);
            int lead = 0;
            foreach (WfdbSignalFile file in _files)
            {
                ReadOnlySpan<short> codes = file.Read(start + done, frames);
                for (int column = 0; column < file.SignalCount; column++, lead++)
                {
                    Scale(file, codes[column..], lead, microvolts[lead].AsSpan(done, frames));
                }
            }
        }
    }

    public override void Dispose()
    {
        _files.ForEach(file => file.Dispose());
        base.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(WfdbSignalFile file, ReadOnlySpan<short> codes, int lead, Span<float> microvolts)
    {
        int stride = file.SignalCount;
        short invalid = file.InvalidCode;
        int baseline = _header.Signals[lead].Baseline;
        float microvoltsPerCode = (float)_microvoltsPerCode[lead];
        int i = 0;
        if (stride == 2)
        {
            // As in most Holter files. Each code is the low half of a whole number.
            Span<Vector256<float>> output = MemoryMarshal.Cast<float, Vector256<float>>(microvolts);
            foreach (Vector256<int> pairs in MemoryMarshal.Cast<short, Vector256<int>>(codes))
            {
                Vector256<int> own = pairs << 16 >> 16;
                output[i++] = Vector256.ConditionalSelect(
                    Vector256.Equals(own, Vector256.Create((int)invalid)).AsSingle(),
                    Vector256.Create(float.NaN),
                    Vector256.ConvertToSingle(own - Vector256.Create(baseline)) * microvoltsPerCode);
            }

            i *= Vector256<float>.Count;
        }

        for (; i < microvolts.Length; i++)
        {
            short code = codes[i * stride];
            microvolts[i] = code == invalid ? float.NaN : (code - baseline) * microvoltsPerCode;
        }
    }

    private void RefuseUnsupported()
    {
        if (_header.IsMultiSegment)
        {
            throw new InputException(_header.Path, "multi-segment records are not supported. Name one segment.");
        }

        if (_header.Signals.Count == 0)
        {
            throw new InputException(_header.Path, "the header lists no signals. Name a record that has an ECG.");
        }

        foreach (WfdbSignal signal in _header.Signals)
        {
            string? feature = signal switch
            {
                _ when !WfdbSignalFile.Supports(signal.Format) => $"signal format {signal.Format}",
                { SamplesPerFrame: not 1 } => $"a multi-rate signal ({signal.SamplesPerFrame} samples a frame)",
                { SkewSamples: not 0 } => "skew between signals",
                _ => null,
            };
            if (feature is not null)
            {
                throw new InputException(
                    _header.Path, $"{feature} is not supported. Convert the record to format 16 with WFDB's xform.");
            }
        }
    }

    private double MicrovoltsIn(string units) => units switch
    {
        "V" => 1e6,
        "mV" or "mv" => 1e3,
        "uV" or "uv" or "\u00b5V" or "\u03bcV" => 1,
        "nV" => 1e-3,
        _ => throw new InputException(
            _header.Path, $"a signal is in {units}, not a voltage. Keep only the ECG leads, with WFDB's xform -s."),
    };

    private void OpenFiles()
    {
        string folder = Path.GetDirectoryName(_header.Path) ?? "";
        int lead = 0;
        foreach (IGrouping<string, WfdbSignal> group in _header.Signals.GroupBy(signal => signal.FileName))
        {
            WfdbSignal first = group.First();
            int count = group.Count();
            if (!_header.Signals.Skip(lead).Take(count).All(s => s.FileName == group.Key && s.Format == first.Format))
            {
                throw new InputException(
                    _header.Path,
                    $"the signals of {group.Key} must be on adjacent lines and share one format. Correct the header.");
            }

            _files.Add(new WfdbSignalFile(Path.Combine(folder, group.Key), first.Format, first.ByteOffset, count));
            lead += count;
        }
    }

    private long MeasureLength()
    {
        WfdbSignalFile shortest = _files.MinBy(file => file.Frames)!;
        if (shortest.Frames < _header.Length)
        {
            throw new InputException(
                shortest.Path,
                $"the file is cut short: it holds {shortest.Frames} of the {_header.Length} samples that the header "
                + $"states ({shortest.Frames / SampleRate:0.#} s of {_header.Length / SampleRate:0.#} s). "
                + "Copy it again, or correct the length in the header.");
        }

        if (shortest.Frames == 0)
        {
            throw new InputException(shortest.Path, "the file holds no samples. Copy it again.");
        }

        return _header.Length > 0 ? _header.Length : shortest.Frames;
    }
}
