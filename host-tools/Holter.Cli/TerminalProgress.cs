namespace Holter.Cli;

/// <summary>A percentage on one line of a terminal. Anywhere else it writes nothing.</summary>
internal sealed class TerminalProgress(TextWriter error, string label) : IProgress<double>, IDisposable
{
    private readonly bool _visible = error == Console.Error && !Console.IsErrorRedirected;
    private int _percent = -1;

    public void Report(double value)
    {
        if (_visible && (int)(100 * value) != _percent)
        {
            _percent = (int)(100 * value);
            error.Write($"\r{label}: {_percent}%");
        }
    }

    /// <summary>Leaves the line empty for other text. The next report writes it again.</summary>
    public void Clear()
    {
        if (_percent >= 0)
        {
            error.Write($"\r{new string(' ', label.Length + ": 100%".Length)}\r");
            _percent = -1;
        }
    }

    public void Dispose() => Clear();
}
