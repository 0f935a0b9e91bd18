namespace Chi2Plugins;

/// <summary>Takes a plugin's notes on its own work. The host gives one to any plugin that imports it.</summary>
public interface IPluginLogger
{
    /// <summary>Writes a line to the command's standard error, or to the service's log under its job. Any thread may call it.</summary>
    void Write(string message);
}
