namespace Chi2Plugins;

/// <summary>Gives a plugin's option a flag on the command line, as shorthand for its key.</summary>
/// <param name="name">Such as <c>--wells</c>. It must differ from the host's own flags.</param>
/// <param name="values">
/// A word for each value that it takes, such as <c>FILE</c> or <c>LEFT RIGHT</c>; none for a switch that sets a boolean.
/// </param>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
public sealed class FlagAttribute(string name, string values = "") : Attribute
{
    /// <summary>The flag, with its two hyphens.</summary>
    public string Name => name;

    /// <summary>The words for its values, parted by spaces.</summary>
    public string Values => values;

    /// <summary>The heading that it stands under in <c>--help</c>; null for the plugin's name.</summary>
    public string? Family { get; set; }

    /// <summary>Its line of help; null for the option's description.</summary>
    public string? Help { get; set; }

    /// <summary>The option, or item of a list, that each value sets; null for this option, or its first items.</summary>
    public string[]? Keys { get; set; }
}
