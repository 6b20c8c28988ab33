namespace Holter.Analysis.Networks;

/// <summary>The rows that a network is given, with as many before and after as its layers use up.</summary>
/// <param name="Rows">The number of rows of output.</param>
internal sealed record NetworkInputs(int Rows, float[][] Leads, float[] Common);
