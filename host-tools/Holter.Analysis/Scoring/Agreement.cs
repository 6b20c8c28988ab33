namespace Holter.Analysis.Scoring;

/// <summary>
/// How much of each annotator's runs, episodes or seconds the other confirms. Unlike beats they do not pair off, so
/// each side has its own true positives.
/// </summary>
/// <param name="TpReference">The reference's that the test has too.</param>
/// <param name="TpTest">The test's that the reference has too.</param>
internal readonly record struct Agreement(double TpReference, double Fn, double TpTest, double Fp)
{
    /// <summary>Sensitivity in percent, or null if the reference has none.</summary>
    public double? Se => Percent(TpReference, Fn);

    /// <summary>Positive predictivity in percent, or null if the test has none.</summary>
    public double? Ppv => Percent(TpTest, Fp);

    public static Agreement operator +(Agreement a, Agreement b) =>
        new(a.TpReference + b.TpReference, a.Fn + b.Fn, a.TpTest + b.TpTest, a.Fp + b.Fp);

    private static double? Percent(double right, double wrong) =>
        right + wrong > 0 ? 100 * right / (right + wrong) : null;
}
