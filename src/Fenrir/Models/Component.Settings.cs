using System.Text.Json;

namespace Fenrir;

/// <content>Copies of a component with another name or prior.</content>
public abstract partial class Component
{
    /// <summary>A copy with this name, which its states and parameters take too.</summary>
    public Component WithName(string name)
    {
        if (this is RegressionComponent)
        {
            throw new InputException(
                $"The regression on '{Name}' has the name of its covariate. "
                    + "For another name, copy the covariate under that one."
            );
        }

        Component copy = Copy();
        copy.Name = CheckedName(name);
        return copy;
    }

    /// <summary>A copy with this prior, or fixed value, for one of its parameters.</summary>
    /// <param name="parameter">
    /// Its key in a model file: "variance", "coefficient", or for a trend "levelVariance", "slopeVariance" or
    /// "damping".
    /// </param>
    /// <param name="prior">The prior.</param>
    public Component WithPrior(string parameter, Prior prior)
    {
        ArgumentNullException.ThrowIfNull(prior);
        int place = Wording.IndexOf(parameter, PriorKeys, $"parameter of '{Name}' called");
        Parameter own = Parameters[place];
        Prior? valid = own.IsFraction ? Prior.ForFraction(prior, own.Name) : Prior.ForVariance(prior, own.Name);
        return WithPriors(Priors.SetItem(place, valid));
    }

    /// <summary>The key in a model file of each of <see cref="Parameters"/>.</summary>
    internal string[] PriorKeys =>
        this is TrendComponent
            ? ["levelVariance", "slopeVariance", "damping"]
            : Array.ConvertAll(Parameters, own => JsonNamingPolicy.CamelCase.ConvertName(own.Kind.ToString()));

    /// <summary>
    /// A shared component that has the name, or a state, of one that is shared otherwise or not at all is told from it
    /// by "shared." or by its covariate.
    /// </summary>
    internal Component ToldApartFrom(IEnumerable<Component> others) =>
        Sharing is not null
        && this is not RegressionComponent
        && others.Any(other =>
            other.Sharing != Sharing && (other.Name == Name || other.StateNames.Intersect(StateNames).Any())
        )
            ? WithName($"{Sharing.Covariate ?? "shared"}.{Name}")
            : this;

    private static string CheckedName(string name) =>
        string.IsNullOrWhiteSpace(name)
            ? throw new InputException("A component's name is empty. Give it one, or leave it out.")
            : name;
}
