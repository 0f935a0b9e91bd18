namespace Chi2Plugins.Solver;

/// <summary>The plainest penalty: each cell's weighted size.</summary>
internal sealed class Smallness : IStabilizer
{
    public bool Reweights => false;

    public static Penalty Of(double[] cellWeights)
    {
        var penalty = new Penalty(cellWeights.Length);
        for (int cell = 0; cell < cellWeights.Length; cell++)
        {
            penalty.Add(cell, cellWeights[cell]);
        }

        return penalty;
    }

    public Penalty NextPenalty(StabilizerContext context) => Of(context.CellWeights);
}
