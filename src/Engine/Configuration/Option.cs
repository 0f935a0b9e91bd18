using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;

namespace Chi2Plugins.Engine;

/// <summary>One property of an options object: the single source of its help, validation and binding.</summary>
internal sealed class Option(object owner, PropertyInfo property)
{
    public string Name => property.Name;

    public string Description => property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";

    public bool IsList => property.PropertyType.IsArray;

    /// <summary>The type of the value, or of each item of a list.</summary>
    public Type Type =>
        property.PropertyType.GetElementType() ?? Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public RangeAttribute? Range => property.GetCustomAttribute<RangeAttribute>();

    public object? Value => property.GetValue(owner);

    /// <summary>What the option accepts, such as "a number from 0 to 1".</summary>
    public string Accepts
    {
        get
        {
            string each = OptionValue.Describe(Type) + (Range is null ? "" : DescribeRange(Range));
            return IsList ? $"a list, each {each}" : each;
        }
    }

    public static List<Option> Of(object? owner) => owner is null ? [] :
    [
        .. from property in owner.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
           where property.SetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0
           let option = new Option(owner, property)
           where OptionValue.IsSupported(option.Type)
           select option,
    ];

    public static double Number(object bound) => Convert.ToDouble(bound, CultureInfo.InvariantCulture);

    /// <summary>Takes the value at a key, if there is one.</summary>
    public void Bind(Settings settings, string key)
    {
        List<Setting> items = IsList ? settings.List(key) : [];
        if (items.Count > 0)
        {
            var list = Array.CreateInstance(Type, items.Count);
            for (int i = 0; i < items.Count; i++)
            {
                list.SetValue(Parse(items[i]), i);
            }

            Set(items[0] with { Key = key }, list);
        }
        else if (settings.Under(key).FirstOrDefault() is Setting nested)
        {
            throw nested.Error($"{key} takes a single value: {Accepts}.");
        }
        else if (!IsList && settings[key] is Setting setting && HasValue(setting))
        {
            Set(setting, Parse(setting));
        }
    }

    public void CheckRequired(string key)
    {
        if (Value is null && property.IsDefined(typeof(RequiredAttribute)))
        {
            throw new InputException($"{key} is missing. Give {Accepts}. {Description}");
        }
    }

    private static string DescribeRange(RangeAttribute range)
    {
        double least = Number(range.Minimum);
        double most = Number(range.Maximum);

        // Extreme limits stand for "positive" and for none at all.
        string low = least switch
        {
            <= -1e100 => "",
            > 0 and <= 1e-100 => " above 0",
            _ => $" {(range.MinimumIsExclusive ? "above" : "from")} {OptionValue.Format(least)}",
        };
        string high = most >= int.MaxValue ? "" : $" {(range.MaximumIsExclusive ? "to below" : "up to")} {OptionValue.Format(most)}";
        return low + high;
    }

    /// <summary>An empty value is one only for text. Any other option keeps its default then.</summary>
    private bool HasValue(Setting setting) => setting.Value is not null && (setting.Value.Length > 0 || Type == typeof(string));

    private object Parse(Setting setting)
    {
        object value = OptionValue.Parse(setting, Type);
        if (!IsInRange(value))
        {
            throw setting.Error($"{setting.Value} is out of range. Give {Accepts}.");
        }

        return value;
    }

    /// <summary>An option without a range takes any finite number.</summary>
    private bool IsInRange(object value)
    {
        if (Range is not RangeAttribute range)
        {
            return value is not double real || double.IsFinite(real);
        }

        double number = Number(value);
        double least = Number(range.Minimum);
        double most = Number(range.Maximum);
        bool isHighEnough = range.MinimumIsExclusive ? number > least : number >= least;
        bool isLowEnough = range.MaximumIsExclusive ? number < most : number <= most;
        return isHighEnough && isLowEnough;
    }

    private void Set(Setting setting, object value)
    {
        foreach (ValidationAttribute rule in property.GetCustomAttributes<ValidationAttribute>())
        {
            if (rule is not RangeAttribute && !rule.IsValid(value))
            {
                throw setting.Error(rule.FormatErrorMessage(Name));
            }
        }

        property.SetValue(owner, value);
    }
}
