using System;
using Holter.Dsp.Classification;
using Holter.Dsp.Filters;

namespace Holter.Dsp.Shapes;

/// <summary>240 ms of one lead round a complex, in units of 12.2 µV, ready to be compared at several shifts.</summary>
internal sealed class QrsWindow
{
    public const int Length = PackedDot.Length;

    /// <summary>The ticks before the centre of the complex.</summary>
    public const int Before = 13;

    /// <summary>Shifts run from 0 to twice this, which is the unshifted window.</summary>
    public const int Slack = 3;
    public const int Span = Length + (2 * Slack);

    /// <summary>The gain of <see cref="Lead.Smooth"/> is 8. Its half power at 21 Hz keeps a QRS's notches.</summary>
    public const int FractionBits = 3;

    /// <summary>The sum of the squares of the ramp −29, −27, … 29.</summary>
    public const int RampEnergy = Length * ((Length * Length) - 1) / 3;

    /// <summary>Above this (35 mV in all) a window is an artefact, and would overflow a packed product.</summary>
    private const int LargestEnergy = 1 << 23;

    /// <summary>
    /// The smoothed signal as it is, and its first value. All else is without that level and the gain.
    /// </summary>
    public readonly int[] Values = new int[Span];
    public int Level;
    public readonly long[] Trail = new long[Span];

    /// <summary>False when the window is too large to be a heartbeat.</summary>
    public bool Usable;

    private readonly long[] _ones = new long[Length / PackedDot.Lanes];
    private readonly long[] _ramp = new long[Length / PackedDot.Lanes];
    private int _squares;
    private int _energyShift;
    private int _energy;
    private int _roughness;

    public QrsWindow()
    {
        for (int word = 0, ramp = 1 - Length; word < _ones.Length; word++, ramp += 6)
        {
            _ones[word] = PackedDot.Weights(1, 1, 1);
            _ramp[word] = PackedDot.Weights(ramp, ramp + 2, ramp + 4);
        }
    }

    public void Load(Lead lead, int centreTick)
    {
        // The smoothed signal is one tick late.
        int[] values = Values;
        long[] trails = Trail;
        Array.Copy(lead.Smooth, centreTick - lead.FirstTick - Before - Slack + 1, values, 0, Span);
        int level = Level = values[0];
        long trail = 0;
        long squares = 0;
        for (int i = 0; i < Span; i++)
        {
            long value = (values[i] - level) >> FractionBits;
            trail = (trail << PackedDot.LaneBits) + value;
            trails[i] = trail;
            squares += value * value;
        }

        Usable = squares < LargestEnergy;
        _squares = (int)squares;
        _energyShift = -1;
        _roughness = -1;
    }

    /// <summary>The frames from the centre to the top of the deflection that lies near an index.</summary>
    public int PeakOffsetFrames(int index, bool up)
    {
        int[] values = Values;
        int sign = up ? 1 : -1;
        int top = index;
        top += sign * (values[index + 1] - values[top]) > 0 ? 1 : 0;
        top = sign * (values[index - 1] - values[top]) > 0 ? index - 1 : top;

        // A tick is two frames, and the top leans to the side of its higher neighbour.
        int later = sign * (values[top + 1] - values[top - 1]) > 0 ? 1 : 0;
        return ((top - Before - Slack) * Timing.FramesPerTick) + later;
    }

    /// <summary>The sum of the squared second differences over the middle 130 ms. Only a sharp wave has much.</summary>
    public int Roughness()
    {
        if (_roughness < 0)
        {
            const int First = Slack + Before - 8;
            int[] values = Values;
            int slope = values[First] - values[First - 1];
            long sum = 0;
            for (int i = First; i < First + 16; i++)
            {
                long bend = slope - (slope = values[i + 1] - values[i]);
                sum += bend * bend;
            }

            _roughness = Usable ? (int)(sum >> (2 * FractionBits)) : 0;
        }

        return _roughness;
    }

    public int Sum(int shift) => PackedDot.Of(Trail, shift + 2, _ones);

    /// <summary>The product with the ramp: the tilt of the baseline.</summary>
    public int Tilt(int shift) => PackedDot.Of(Trail, shift + 2, _ramp);

    /// <summary>The sum of squares about the best straight line.</summary>
    public int Energy(int shift)
    {
        if (shift != _energyShift)
        {
            int[] values = Values;
            int squares = _squares;
            for (int i = 0; i < 2 * Slack; i++)
            {
                int outside = (values[i < shift ? i : i + Length] - Level) >> FractionBits;
                squares -= outside * outside;
            }

            long sum = Sum(shift);
            long tilt = Tilt(shift);
            long energy = squares - (sum * sum / Length) - (tilt * tilt / RampEnergy);
            _energy = !Usable ? LargestEnergy : energy < 1 ? 1 : (int)energy;
            _energyShift = shift;
        }

        return _energy;
    }
}
