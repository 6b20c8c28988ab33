using System;

namespace Holter.Dsp;

/// <summary>Each value is the symbol that annotation files use.</summary>
internal enum BeatLabel
{
    Normal = 'N',
    Supraventricular = 'S',
    Ventricular = 'V',
    Fusion = 'F',
    Unknown = 'Q',
    Paced = '/',
}

[Flags]
internal enum BeatNotes
{
    None = 0,

    /// <summary>The label, or the beat itself, may be wrong, so its signal is worth a look.</summary>
    Doubtful = 1,

    /// <summary>The patient's normal beat is not known yet.</summary>
    Learning = 2,

    /// <summary>Beats may have passed unseen just before this one, so its interval means nothing.</summary>
    AfterGap = 4,
}

/// <summary>A labelled beat. One instance is used again for each, so copy what you need.</summary>
internal sealed class Beat
{
    /// <summary>The R peak.</summary>
    public int Frame;
    public BeatLabel Label;
    public BeatNotes Notes;

    /// <summary>
    /// Its <see cref="Shapes.Match.Likeness"/> to the normal beat, and its <see cref="Shapes.Complex.Score"/>.
    /// </summary>
    public int Likeness;
    public int Score;

    /// <summary>Its <see cref="Shapes.Complex.Clarity"/> in the better lead.</summary>
    public int Clarity;

    /// <summary>The log odds that it is V, in the units of <see cref="Learning.Network.Nat"/>.</summary>
    public int VentricularOdds;

    /// <summary>The log odds that it is a conducted beat of atrial fibrillation.</summary>
    public int AfOdds;

    /// <summary>If it is doubtful, its shape is a reason, and not only its timing.</summary>
    public bool MayBeV;

    /// <summary>The rate over the eight intervals that end at it, or 0 while that is unknown.</summary>
    public int Bpm;
}
