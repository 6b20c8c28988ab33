namespace Holter.Signals;

/// <summary>The characters that PhysioNet prints for annotation codes.</summary>
internal static class AnnotationSymbols
{
    /// <summary>By code, with a space for one that is unused.</summary>
    private const string Symbols = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

    public static string Symbol(this AnnotationCode code) =>
        (int)code < Symbols.Length && Symbols[(int)code] != ' ' ? $"{Symbols[(int)code]}" : $"[{(int)code}]";

    /// <summary>The beat that some text is the symbol of, or null.</summary>
    public static AnnotationCode? BeatOf(string text) =>
        text is [var symbol] && (AnnotationCode)Symbols.IndexOf(symbol) is var code
            && code.BeatClass() != BeatClass.None
            ? code
            : null;
}
