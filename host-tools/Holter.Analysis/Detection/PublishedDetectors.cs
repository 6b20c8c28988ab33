using Holter.Analysis.Detection.Published;

namespace Holter.Analysis.Detection;

internal enum DetectorKind
{
    Wavelet,
    PanTompkins,
    SpatialVelocity,
}

internal enum FusionKind
{
    Quality,
    Or,
    And,
    Vote,
    Optimal,
}

/// <summary>The papers' detectors, and their ways of joining leads.</summary>
internal static class PublishedDetectors
{
    /// <summary>The spatial velocity is a sum over the leads, which leaves nothing for a fusion to join.</summary>
    public static bool TakesFusion(DetectorKind detector) => detector != DetectorKind.SpatialVelocity;

    /// <param name="fusion">Has no effect unless the detector <see cref="TakesFusion"/>.</param>
    public static IBeatDetector Create(DetectorKind detector, FusionKind fusion) => detector switch
    {
        DetectorKind.Wavelet => new FusedDetector(WaveletDetector.Find, Of(fusion)),
        DetectorKind.PanTompkins => new FusedDetector(lead => PanTompkinsDetector.Find(lead), Of(fusion)),
        DetectorKind.SpatialVelocity => new SpatialVelocityDetector(),
        _ => throw new ArgumentOutOfRangeException(nameof(detector)),
    };

    private static LeadFusion Of(FusionKind fusion) => fusion switch
    {
        FusionKind.Quality => QualityFusion.Fuse,
        FusionKind.Or => VotingFusion.Or,
        FusionKind.And => VotingFusion.And,
        FusionKind.Vote => VotingFusion.Majority,
        FusionKind.Optimal => VotingFusion.Optimal,
        _ => throw new ArgumentOutOfRangeException(nameof(fusion)),
    };
}
