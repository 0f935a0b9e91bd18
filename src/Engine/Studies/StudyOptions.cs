using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Chi2Plugins.Engine;

/// <summary>The <c>Study</c> section, less its <see cref="Sweep"/>.</summary>
internal sealed class StudyOptions
{
    [Description("How many draws of noise each case is solved for. Field data are solved once.")]
    [Range(1, StudyPlan.MaxRuns)]
    public int Draws { get; set; } = 1;

    [Description("The axis whose items are compared, as the columns of the tables. By default it is the last.")]
    public string? Compare { get; set; }

    [Description("How many runs go on at once. By default, one for each core. The results do not depend on it.")]
    [Range(1, 1024)]
    public int? Threads { get; set; }
}
