using System.Text.Json.Nodes;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Engine;

/// <summary>A body as result.json lists it.</summary>
internal static class BodyJson
{
    public static JsonObject Of(BuriedBody body)
    {
        string[] axes = body.Centre.Length == 2 ? ["x", "z"] : ["x", "y", "z"];
        var json = new JsonObject(axes.Zip(body.Centre, (axis, place) => KeyValuePair.Create<string, JsonNode?>(axis, place)))
        {
            ["top"] = body.Top,
            ["base"] = body.Base,
            ["peak"] = body.Peak,
            ["excess"] = body.Excess,
            ["share"] = body.Share,
        };
        if (body is { CentreRange: { } centre, TopRange: { } top })
        {
            json["zRange"] = new JsonArray(centre.Low, centre.High);
            json["topRange"] = new JsonArray(top.Low, top.High);
        }

        return json;
    }
}
