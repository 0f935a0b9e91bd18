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
    public string Accepts => (IsList ? "a list, each " : "") + OptionValue.Describe(Type) + (Range is null ? "" : DescribeRange(Range));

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
        if (IsList && settings.List(key) is [Setting first, ..] items)
        {
            var list = Array.CreateInstance(Type, items.Count);
            for (int i = 0; i < items.Count; i++)
            {
                list.SetValue(Parse(items[i]), i);
            }

            Set(first with { Key = key }, list);
        }
        else if (settings.Under(key).FirstOrDefault() is Setting nested)
        {
            throw nested.Error($"{key} takes a single value: {Accepts}.");
        }
        else if (!IsList && settings[key] is { Value: not null } setting && (setting.Value.Length > 0 || Type == typeof(string)))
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
        (double least, double most) = (Number(range.Minimum), Number(range.Maximum));
        string low = least > 0 && least <= 1e-100
            ? " above 0"
            : $" {(range.MinimumIsExclusive ? "above" : "from")} {OptionValue.Format(least)}";
        string high = $" {(range.MaximumIsExclusive ? "to below" : "up to")} {OptionValue.Format(most)}";
        return (least <= -1e100 ? "" : low) + (most >= int.MaxValue ? "" : high);
    }

    private object Parse(Setting setting)
    {
        object value = OptionValue.Parse(setting, Type);
        bool fits = Range is not RangeAttribute range
            ? value is not double number || double.IsFinite(number)
            : Number(value).CompareTo(Number(range.Minimum)) >= (range.MinimumIsExclusive ? 1 : 0)
                && Number(range.Maximum).CompareTo(Number(value)) >= (range.MaximumIsExclusive ? 1 : 0);
        return fits ? value : throw setting.Error($"{setting.Value} is out of range. Give {Accepts}.");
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
