using System.Runtime.InteropServices;

namespace Holter.Signals;

/// <summary>A list of any length that holds one page in memory. All is added before any is read.</summary>
/// <remarks>The rest is in a temporary file that only its owner can read, and that goes when it is closed.</remarks>
internal sealed class Spool<T> : IDisposable
    where T : unmanaged
{
    private const int PageLength = 1 << 16;

    private readonly T[] _page = new T[PageLength];
    private FileStream? _file;
    private long _loaded;
    private bool _isUnsaved;

    public long Count { get; private set; }

    public T this[long index] => From(index)[0];

    public void Add(T value)
    {
        Turn(Count / PageLength);
        (_page[Count++ % PageLength], _isUnsaved) = (value, true);
    }

    public void CopyTo(long start, Span<T> values)
    {
        for (int done = 0, count; done < values.Length; done += count)
        {
            ReadOnlySpan<T> page = From(start + done);
            count = Math.Min(page.Length, values.Length - done);
            page[..count].CopyTo(values[done..]);
        }
    }

    public void Dispose() => _file?.Dispose();

    private ReadOnlySpan<T> From(long index)
    {
        Turn(index / PageLength);
        return _page.AsSpan((int)(index % PageLength));
    }

    private void Turn(long page)
    {
        if (page == _loaded)
        {
            return;
        }

        if (_file is null)
        {
            string path = Path.GetTempFileName();
            _file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0);

            // It lasts while it is open, and so cannot be left behind if the program is killed.
            File.Delete(path);
        }

        Span<byte> bytes = MemoryMarshal.AsBytes(_page.AsSpan());
        if (_isUnsaved)
        {
            RandomAccess.Write(_file.SafeFileHandle, bytes, _loaded * bytes.Length);
        }

        (_file.Position, _loaded, _isUnsaved) = (page * bytes.Length, page, false);
        _file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
    }
}
