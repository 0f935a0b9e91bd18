namespace Chi2Plugins.Formats;

/// <summary>Marks the <see cref="SurveyOptions"/> of a problem that can take absolute gravity.</summary>
public interface IGravityOptions
{
    /// <summary>The density for a Bouguer reduction, in g/cc; null if the data are an anomaly already.</summary>
    double? Bouguer { get; }
}
