namespace Holter.Analysis.Networks;

/// <summary>The rows that a network is given, with as many before and after as its layers use up.</summary>
/// <param name="Rows">The number of rows of output.</param>
internal sealed record NetworkInputs(int Rows, float[][] Leads, float[] Common)
{
    private readonly int _context;
    private readonly int _leadWidth;
    private readonly int _commonWidth;

    /// <summary>Empty rows, one for each row of output and some on both sides, to be filled with features.</summary>
    public NetworkInputs(int rows, int context, int leads, int leadWidth, int commonWidth)
        : this(rows, new float[leads][], new float[(rows + (2 * context)) * commonWidth])
    {
        (_context, _leadWidth, _commonWidth) = (context, leadWidth, commonWidth);
        for (int lead = 0; lead < leads; lead++)
        {
            Leads[lead] = new float[(rows + (2 * context)) * leadWidth];
        }
    }

    public FeatureRow LeadRow(int lead, int row) => new(Leads[lead].AsSpan((row + _context) * _leadWidth, _leadWidth));

    public FeatureRow CommonRow(int row) => new(Common.AsSpan((row + _context) * _commonWidth, _commonWidth));
}
