using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// The gravity of a basin, summed over every column at every station. The Jacobian is that of a sheet on each column's floor.
/// </summary>
internal sealed class DirectBasin(Basin basin) : INonlinearOperator
{
    private double Work => 100.0 * basin.Stations.Count * basin.Mesh.Count;

    public double[] Response(double[] model)
    {
        double[] data = new double[basin.Stations.Count];
        Threads.Each(data.Length, Work, station =>
        {
            double sum = 0;
            for (int column = 0; column < model.Length; column++)
            {
                sum += model[column] > 0 ? basin.See(column, station).Gravity(basin.Fill, model[column]) : 0;
            }

            data[station] = sum;
        });
        return data;
    }

    public ILinearOperator JacobianAt(double[] model)
    {
        var jacobian = new MatrixOperator(basin.Stations.Count, model.Length);
        Threads.Each(model.Length, Work / 4, column =>
        {
            Span<double> sheet = jacobian.Column(column);
            for (int station = 0; station < sheet.Length; station++)
            {
                sheet[station] = basin.See(column, station).Sheet(basin.Fill, model[column]);
            }
        });
        return jacobian;
    }
}
