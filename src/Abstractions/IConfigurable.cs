namespace Chi2Plugins;

/// <summary>A plugin with options, which the host fills from the plugin's section of the configuration before first use.</summary>
/// <typeparam name="TOptions">
/// A class whose public settable properties are the options: numbers, booleans, enums, strings, <see cref="FileInfo"/> for
/// input files, and arrays of these. Initial values are the defaults. <c>[Description]</c> gives the help text, and
/// validation attributes such as <c>[Range]</c> and <c>[Required]</c> are enforced.
/// </typeparam>
public interface IConfigurable<out TOptions>
    where TOptions : class
{
    /// <summary>The options of this instance.</summary>
    TOptions Options { get; }
}
