namespace Chi2Plugins.Tests;

/// <summary>One of the three groups of tests, each of which runs alone: `dotnet test --filter Category=Units`.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal abstract class GroupAttribute(string name) : CategoryAttribute(name);

/// <summary>Single parts, on small inputs. Together they take under a minute.</summary>
internal sealed class UnitsAttribute() : GroupAttribute("Units");

/// <summary>Whole inversions, within the tests' own process.</summary>
internal sealed class InversionsAttribute() : GroupAttribute("Inversions");

/// <summary>The published program, the service, the packages, and whatever needs another program.</summary>
internal sealed class WholeSystemAttribute() : GroupAttribute("System");
