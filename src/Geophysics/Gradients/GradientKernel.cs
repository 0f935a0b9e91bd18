namespace Chi2Plugins.Geophysics;

/// <summary>One component of the gradient of gravity, in Eötvös for 1 g/cc.</summary>
/// <param name="component">Such as gxz or gdd; guv is half of gnn less gee.</param>
/// <param name="frame">Which way x, y and z point.</param>
internal sealed class GradientKernel(string component, GradientFrame frame) : TensorKernel([Weights(component, frame)])
{
    private const double GInEotvosPerGcc = 6.6743e-11 * 1e3 * 1e9;

    public override Quantity DataQuantity => Quantities.Gradient;

    public override Quantity ModelQuantity => Quantities.Density;

    internal override IEnumerable<KeyValuePair<string, string>> Facts =>
    [
        new("Signs", frame switch
        {
            GradientFrame.Ned => "Of the components, x is north, y east and z down",
            GradientFrame.Enu => "Of the components, x is east, y north and z up",
            _ => "Of the components, x is east, y north and z down",
        } + ". gzz is positive over excess mass"),
    ];

    private static Func<int, int, double> Weights(string component, GradientFrame frame)
    {
        double[] Along(char axis) => (axis, frame) switch
        {
            ('n', _) or ('x', GradientFrame.Ned) or ('y', not GradientFrame.Ned) => [0, 1, 0],
            ('e' or 'x' or 'y', _) => [1, 0, 0],
            ('z', GradientFrame.Enu) => [0, 0, 1],
            _ => [0, 0, -1],
        };
        double Product(char a, char b, int i, int j) => GInEotvosPerGcc * Along(a)[i] * Along(b)[j];
        return (i, j) =>
            component == "guv" ? (Product('n', 'n', i, j) - Product('e', 'e', i, j)) / 2 : Product(component[1], component[2], i, j);
    }
}
