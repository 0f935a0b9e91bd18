using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;

namespace Chi2Plugins.Engine;

/// <summary>Tells from an exception's stack which plugin it passed through.</summary>
internal static class PluginBlame
{
    /// <summary>Such as "the estimator 'mine'", or the plugin's library where its class is not on the stack; null for none.</summary>
    public static string? For(Exception error)
    {
        Type[] types = [.. new[] { error.GetBaseException(), error }
            .SelectMany(each => new StackTrace(each).GetFrames())
            .Select(frame => frame.GetMethod()?.DeclaringType).OfType<Type>()
            .Where(type => AssemblyLoadContext.GetLoadContext(type.Assembly) is PluginLoadContext)];
        return types.Select(TitleOf).FirstOrDefault(title => title is not null) ?? types.LastOrDefault()?.Assembly.GetName().Name;
    }

    /// <summary>The plugin that a class is, or lies within as lambdas and iterators do; null for none.</summary>
    public static string? TitleOf(Type type) =>
        type.GetCustomAttributesData().Select(TitleIn).FirstOrDefault(title => title is not null)
        ?? (type.DeclaringType is Type outer ? TitleOf(outer) : null);

    private static string? TitleIn(CustomAttributeData attribute) =>
        Array.Find(PluginContract.All, contract => contract.Attribute == attribute.AttributeType) is { Kind: PluginKind kind }
            ? $"the {OptionValue.Format(kind)} '{attribute.ConstructorArguments[0].Value}'"
            : null;
}
