namespace Holter.Signals;

/// <summary>A recording's leads, and after them the limb leads that it lacks, if it has I and II.</summary>
internal sealed class WithLimbLeads : Recording
{
    private readonly Recording _source;
    private readonly int _one;
    private readonly int _two;
    private readonly LimbLead[] _derived;

    public WithLimbLeads(Recording source)
    {
        _source = source;
        (_one, _two) = (StandardLeads.IndexIn(source.Leads, "I"), StandardLeads.IndexIn(source.Leads, "II"));
        _derived = _one < 0 || _two < 0
            ? []
            : [.. StandardLeads.Limb.Where(lead => StandardLeads.IndexIn(source.Leads, lead.Name) < 0)];
        Leads = [.. source.Leads, .. _derived.Select(lead => lead.Name)];
    }

    public override IReadOnlyList<string> Leads { get; }

    public override double SampleRate => _source.SampleRate;

    public override long Length => _source.Length;

    public override void Read(long start, int count, float[][] microvolts)
    {
        _source.Read(start, count, microvolts[.._source.Leads.Count]);
        foreach ((LimbLead lead, float[] samples) in _derived.Zip(microvolts.Skip(_source.Leads.Count)))
        {
            for (int i = 0; i < count; i++)
            {
                samples[i] = (lead.OfI * microvolts[_one][i]) + (lead.OfII * microvolts[_two][i]);
            }
        }
    }
}
