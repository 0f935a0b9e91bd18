using Microsoft.Extensions.DependencyInjection;

namespace Chi2Plugins.Engine;

/// <summary>Adds the engine to an application.</summary>
public static class Chi2ServiceCollectionExtensions
{
    /// <summary>Registers <see cref="Inverter"/> as a singleton.</summary>
    public static IServiceCollection AddChi2(this IServiceCollection services, Action<Chi2Options>? configure = null)
    {
        var options = new Chi2Options();
        configure?.Invoke(options);
        return services.AddSingleton(_ => new Inverter(new PluginSource(options)));
    }
}
