namespace Chi2Plugins.Engine;

/// <summary>The stages of a run, outermost first.</summary>
/// <param name="Stages">The stages.</param>
/// <param name="Used">The settings that give this pipeline again.</param>
/// <param name="Plugins">The stages' plugins, and those that they import.</param>
internal sealed record Pipeline(Stage[] Stages, KeyValuePair<string, object?>[] Used, PluginEntry[] Plugins)
{
    public bool FindsErrors => Stages.Any(stage => stage.Plugin.FindsErrors);
}

/// <summary>A stage with its options bound.</summary>
internal sealed record Stage(PluginEntry Entry, IStage Plugin);
