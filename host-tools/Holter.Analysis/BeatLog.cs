namespace Holter.Analysis;

/// <summary>What the recorder found. It stands wherever the recorder kept no signal.</summary>
/// <param name="Beats">In order, each marked <see cref="Beat.FromLog"/>.</param>
/// <param name="Watched">When the recorder had a usable lead and its log survived.</param>
/// <param name="Vf">Its episodes of ventricular fibrillation.</param>
internal sealed record BeatLog(Beat[] Beats, IReadOnlyList<Period> Watched, IReadOnlyList<Period> Vf);
