namespace Chi2Plugins.Solver;

/// <summary>Orders data by their places.</summary>
public static class PlaceOrder
{
    /// <summary>A random order that depends neither on the order in the file, nor much on how the places were rounded.</summary>
    public static int[] Shuffled(double[][] places) => VecchiaOrder.Shuffled(places);
}
