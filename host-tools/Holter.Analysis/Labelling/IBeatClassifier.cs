using Holter.Analysis.Reading;

namespace Holter.Analysis.Labelling;

/// <summary>Groups and labels beats. Several threads may call one classifier at once.</summary>
internal interface IBeatClassifier
{
    /// <summary>
    /// Gives each beat a label, and a cluster numbered from 0 within the stretch. A beat from the recorder's log has
    /// no signal: it lends its time to its neighbours' intervals, and stays as it is.
    /// </summary>
    /// <returns>The periods of atrial fibrillation, if the method finds them.</returns>
    IReadOnlyList<Period> Classify(Stretch stretch, Span<Beat> beats);
}
