namespace Holter.Signals;

/// <summary>Reads pieces of a file at any position, through one buffer.</summary>
internal sealed class BinaryFile : IDisposable
{
    private readonly FileStream _file;
    private readonly string _path;
    private byte[] _buffer = new byte[1 << 16];
    private long _first;
    private int _held;

    /// <inheritdoc cref="InputFile.Open"/>
    public BinaryFile(string path, string adviceIfMissing = "Check its name and folder.")
    {
        (_path, _file) = (path, InputFile.Open(path, adviceIfMissing));
        Length = _file.Length;
    }

    public long Length { get; }

    /// <summary>Some bytes, which are valid until the next call. Past the end of the file they are zero.</summary>
    public ReadOnlySpan<byte> Read(long position, int count)
    {
        if (position < _first || position + count > _first + _held)
        {
            _buffer = _buffer.Length < count ? new byte[count] : _buffer;
            int inside = (int)Math.Clamp(Length - position, 0, _buffer.Length);
            try
            {
                (_held, _file.Position) = (0, Math.Min(position, Length));
                _file.ReadExactly(_buffer, 0, inside);
            }
            catch (IOException error)
            {
                throw new InputException(
                    _path, $"the file changed or failed while it was read. Copy it again. ({error.Message})", error);
            }

            _buffer.AsSpan(inside).Clear();
            (_first, _held) = (position, _buffer.Length);
        }

        return _buffer.AsSpan((int)(position - _first), count);
    }

    public void Dispose() => _file.Dispose();
}
