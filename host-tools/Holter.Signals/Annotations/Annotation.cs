namespace Holter.Signals;

/// <summary>A label on one sample of a recording.</summary>
/// <param name="SubType">-128 to 127. For <see cref="AnnotationCode.Noise"/>, which leads are noisy.</param>
/// <param name="Channel">0 to 255.</param>
/// <param name="Number">-128 to 127.</param>
/// <param name="Text">At most 255 bytes of UTF-8. For <see cref="AnnotationCode.Rhythm"/>, such as "(AFIB".</param>
internal readonly record struct Annotation(
    long Sample, AnnotationCode Code, int SubType = 0, int Channel = 0, int Number = 0, string? Text = null)
{
    /// <summary>How many samples it lasts. EDF+ stores this, and the MIT format does not.</summary>
    public long Duration { get; init; }
}
