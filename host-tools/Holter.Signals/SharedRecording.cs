namespace Holter.Signals;

/// <summary>Lets several threads read one recording, in turn. Disposing waits for a read that is under way.</summary>
internal sealed class SharedRecording(Recording source) : Recording
{
    private readonly Lock _turn = new();
    private bool _isClosed;

    public override IReadOnlyList<string> Leads => source.Leads;

    public override double SampleRate => source.SampleRate;

    public override long Length => source.Length;

    public override double StepMicrovolts(int lead) => source.StepMicrovolts(lead);

    public override void Read(long start, int count, float[][] microvolts)
    {
        lock (_turn)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            source.Read(start, count, microvolts);
        }
    }

    public override void Dispose()
    {
        lock (_turn)
        {
            _isClosed = true;
            source.Dispose();
        }

        base.Dispose();
    }
}
