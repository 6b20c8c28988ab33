namespace Holter.Analysis.Results;

/// <summary>The pictures of variability, as counts. Their size does not depend on the recording's length.</summary>
internal sealed class IntervalPlots
{
    /// <summary>1/128 s, the bin that the Task Force sets for the triangular index.</summary>
    public const double BinMs = 1000.0 / 128;
    public const int IntervalBins = (int)(NormalIntervals.LongestMs / BinMs);

    /// <summary>The differences reach 500 ms each way.</summary>
    public const int BinsEachSide = 64;

    public const double CellMs = 2 * BinMs;
    public const int CellsEachSide = IntervalBins / 2;

    /// <param name="nnMs">As from <see cref="NormalIntervals"/>.</param>
    public IntervalPlots(double[] nnMs)
    {
        for (int i = 1; i < nnMs.Length; i++)
        {
            if (!(nnMs[i] > 0))
            {
                continue;
            }

            Intervals[BinOf(nnMs[i])]++;
            if (nnMs[i - 1] > 0)
            {
                int bins = (int)Math.Round((nnMs[i] - nnMs[i - 1]) / BinMs);
                Differences[BinsEachSide + Math.Clamp(bins, -BinsEachSide, BinsEachSide)]++;
                Poincare[(BinOf(nnMs[i - 1]) / 2 * CellsEachSide) + (BinOf(nnMs[i]) / 2)]++;
            }
        }
    }

    /// <summary>Bin i starts at i times <see cref="BinMs"/>.</summary>
    public int[] Intervals { get; } = new int[IntervalBins];

    /// <summary>Each interval less the one before. The middle bin is round 0, and the ends take the rest.</summary>
    public int[] Differences { get; } = new int[(2 * BinsEachSide) + 1];

    /// <summary>A square grid, row by row. The row is an interval's cell, and the column that of the next.</summary>
    public int[] Poincare { get; } = new int[CellsEachSide * CellsEachSide];

    public static int BinOf(double ms) => Math.Min((int)((ms + NormalIntervals.RoundingMs) / BinMs), IntervalBins - 1);
}
