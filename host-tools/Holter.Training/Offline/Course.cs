using Holter.Analysis.Networks;
using Holter.Training.Data;
using Holter.Training.Fitting;

namespace Holter.Training.Offline;

/// <summary>One variant of a record as a network sees it, with the answers.</summary>
/// <param name="Stress">Rows that are rare or hard, which windows are often put on.</param>
internal sealed record Exercise(int Fold, NetworkInputs Inputs, Marking Mark, IReadOnlyList<int> Stress);

/// <summary>How one of the offline networks is made and taught.</summary>
internal abstract class Course
{
    /// <summary>The fold of the network that is taught on every patient, and shipped.</summary>
    public const int Everyone = Corpus.Folds;

    /// <summary>EC57 matches beats within 150 ms. This is 140 ms.</summary>
    protected const int MatchFrames = 35;

    public abstract string Name { get; }

    /// <summary>The names of the networks that it makes, each from another random start.</summary>
    public virtual string[] Models => [Name];

    protected abstract int Rounds { get; }

    protected abstract int ExercisesPerRound { get; }

    protected abstract int StepsPerRound { get; }

    protected abstract int WindowsPerStep { get; }

    protected abstract int WindowRows { get; }

    protected virtual float Rate => 0.004f;

    protected virtual float Decay => 0.02f;

    /// <summary>The share of windows that are put on a stressed row.</summary>
    protected virtual double StressShare => 0.4;

    /// <summary>Exercises that are slow to make stay in use for this many rounds.</summary>
    protected virtual int RoundsKept => 1;

    /// <summary>
    /// Trains a network for each fold, which leaves that fold's patients out. All see the same variants.
    /// </summary>
    public Network[] Teach(IReadOnlyList<int> folds)
    {
        Random[] randoms = [.. folds.Select((_, i) => new Random(i))];
        NetworkFitter[] fitters = [.. randoms.Select(random => new NetworkFitter(Design(), WindowRows, random))];
        List<Exercise?> kept = [];
        for (int round = 0; round < Rounds; round++)
        {
            Console.Error.Write($"\r{Name}: round {round + 1} of {Rounds}");
            var fresh = new Exercise?[ExercisesPerRound];
            Parallel.For(0, fresh.Length, i => fresh[i] = Make(new Random((round * fresh.Length) + i)));
            kept = [.. fresh, .. kept.Take((RoundsKept - 1) * fresh.Length)];
            Parallel.For(0, folds.Count, i =>
            {
                Exercise[] exercises = [.. kept.OfType<Exercise>()
                    .Where(exercise => exercise.Fold != folds[i] && exercise.Inputs.Rows >= WindowRows)];
                for (int step = 0; step < StepsPerRound; step++)
                {
                    Practise(fitters[i], exercises, randoms[i]);
                    float done = (round + ((step + 1f) / StepsPerRound)) / Rounds;
                    fitters[i].Step(Rate * Math.Min(1, Math.Min(50 * done, 1.4f * (1 - done))), Decay);
                }
            });
        }

        Console.Error.WriteLine();
        return [.. fitters.Select(fitter => fitter.Network)];
    }

    protected abstract Network Design();

    protected abstract Exercise? Make(Random random);

    /// <summary>Shows a window to the network.</summary>
    protected virtual void Show(NetworkFitter fitter, Exercise exercise, int firstRow, Random random) =>
        fitter.Learn(exercise.Inputs, firstRow, exercise.Mark);

    private void Practise(NetworkFitter fitter, Exercise[] exercises, Random random)
    {
        for (int window = 0; window < WindowsPerStep; window++)
        {
            Exercise exercise = exercises[random.Next(exercises.Length)];
            int row = exercise.Stress.Count > 0 && random.NextDouble() < StressShare
                ? exercise.Stress[random.Next(exercise.Stress.Count)]
                : random.Next(exercise.Inputs.Rows);
            row = Math.Clamp(row - random.Next(WindowRows), 0, exercise.Inputs.Rows - WindowRows);
            Show(fitter, exercise, row, random);
        }
    }
}
