using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>The edits of heat pumps and loops: taking one in or out as a whole, and its temperatures.</summary>
internal sealed partial class Neighbourhood
{
    /// <summary>That a proposal only changes temperatures, and that an edit is about one offer.</summary>
    private const double DialChance = 0.25, OfferChance = 0.12;

    /// <summary>That an offer which gains or loses an exchanger gets temperatures to suit, end by end.</summary>
    private const double SuitChance = 0.5;

    /// <summary>K: the least and the most of a random step, and the usual room beyond an approach.</summary>
    private const double SmallestTurn = 0.3, LargestTurn = 20, UsualRoom = 4;

    /// <summary>False if no offer is in use.</summary>
    private bool TurnDials()
    {
        int[] used = [.. Enumerable.Range(0, space.Offers.Length).Where(o => draft.Dials[o] is not null)];
        if (used.Length == 0)
            return false;
        var (o, percentile) = (Pick(used), random.Next(100));
        var turn =
            ((2 * random.Next(2)) - 1) * SmallestTurn * Math.Pow(LargestTurn / SmallestTurn, random.NextDouble());
        if (percentile < 6)
            draft.Dials[o] = DialOf(o, 0, 0, !draft.Dials[o]!.Value.AsItStands);
        else if (percentile < 25)
            Suit(o, chance: 0.5);
        else if (percentile < 80)
            draft.Dials[o] = random.Next(2) == 0 ? DialOf(o, turn, 0) : DialOf(o, 0, turn);
        else
            Array.ForEach(used, one => draft.Dials[one] = DialOf(one, random.Next(2) * turn, random.Next(2) * turn));
        return true;
    }

    /// <summary>With its temperatures moved by so many K.</summary>
    private Dial DialOf(int o, double low, double high, bool? asItStands = null)
    {
        var (terms, dial) = (space.Offers[o], draft.Dials[o]!.Value);
        var now = terms.At(dial);
        return terms.DialOf(now.Low + low, now.High + high, asItStands ?? dial.AsItStands);
    }

    /// <summary>Takes an offer out with all its exchangers, or gives it one more on each side.</summary>
    private void EditOffer(OfferTerms terms)
    {
        if (ExchangersOn(terms.Hot) + ExchangersOn(terms.Cold) > 0 && random.Next(4) == 0)
        {
            Remove(terms);
            return;
        }
        AddOn(terms.Hot);
        AddOn(terms.Cold);
    }

    /// <summary>An offer is of use only with both sides, and at temperatures that suit its partners.</summary>
    private void CompleteOffers(Match[] before)
    {
        foreach (var terms in space.Offers)
        {
            var (gives, takes) = (ExchangersOn(terms.Hot) > 0, ExchangersOn(terms.Cold) > 0);
            if (gives != takes && Array.Exists(before, match => match.Hot == terms.Hot) && random.Next(2) == 0)
                Remove(terms);
            else if (gives != takes)
                AddOn(gives ? terms.Cold : terms.Hot);
        }
        foreach (var (o, terms) in space.Offers.Index())
        {
            var partners = 0;
            foreach (ref var unit in draft.Units)
                partners += unit.Hot == terms.Hot || unit.Cold == terms.Cold ? Mark(unit.Hot, unit.Cold) : 0;
            var had = before.Where(match => match.Hot == terms.Hot || match.Cold == terms.Cold)
                .Sum(match => Mark(match.Hot, match.Cold));
            if (partners != had && partners > 0)
                Suit(o, draft.Dials[o] is null ? 1 : SuitChance * random.Next(2));
        }

        // Only to tell whether the pairs have changed.
        int Mark(int hot, int cold) => (1 + hot + (space.Names.Length * cold)) * (1 + hot);
    }

    private int ExchangersOn(int side)
    {
        var count = 0;
        foreach (ref var unit in draft.Units)
            count += unit.Hot == side || unit.Cold == side ? 1 : 0;
        return count;
    }

    private void Remove(OfferTerms terms)
    {
        for (var e = draft.Count - 1; e >= 0; e--)
        {
            if (draft.Units[e].Hot == terms.Hot || draft.Units[e].Cold == terms.Cold)
                draft.RemoveAt(e);
        }
    }

    /// <summary>Mostly with a stream or another offer, and sometimes in place of that stream's utility.</summary>
    private void AddOn(int side)
    {
        var favoured = Favours() ? Array.FindAll(Favoured, pair => pair.Touches(side)) : [];
        var pairs = favoured.Length > 0 ? favoured : Array.FindAll(processPairs, pair => pair.Touches(side));
        if (pairs.Length == 0)
            return;
        var pair = Pick(pairs);
        for (var e = draft.Count - 1; e >= 0 && random.Next(3) == 0; e--)
        {
            if (draft.UsesUtility(draft.Units[e]) && Math.Min(draft.Units[e].Hot, draft.Units[e].Cold) == pair.Stream)
                draft.RemoveAt(e);
        }
        Add(pair);
    }

    /// <summary>
    /// Draws temperatures at which a partner just reaches its target, or is used from its supply, and then moves them
    /// to where every partner can exchange something.
    /// </summary>
    /// <param name="chance">That each is drawn anew.</param>
    private void Suit(int o, double chance)
    {
        var (terms, offer) = (space.Offers[o], space.Offers[o].Offer);
        var known = draft.Dials[o] is { } dial ? terms.At(dial) : null;
        double[] chosen = [known?.Low ?? Anywhere(offer.Low), known?.High ?? Anywhere(offer.High)];
        double[] least = [offer.Low.Min, offer.High.Min], most = [offer.Low.Max, offer.High.Max];
        List<double>[] wishes = [[], []];
        for (var e = 0; e < draft.Count; e++)
        {
            for (var side = Side.Hot; side <= Side.Cold; side++)
            {
                if (draft.Units[e].Stream(side) != terms.On(side))
                    continue;
                var (sign, (first, last)) = (side == Side.Hot ? 1 : -1, PartnerOf(e, side));
                var room = space.Approach(new(draft.Units[e].Hot, draft.Units[e].Cold))
                    - (random.Next(3) == 0 ? 0 : UsualRoom * Math.Log(1 - random.NextDouble()));
                var (supply, target) = offer.CourseOf(side, 0, 1);
                wishes[supply].Add(last + (sign * room));
                if (supply != target)
                    wishes[target].Add(first + (sign * room));
                (least[target], most[target]) = side == Side.Hot
                    ? (Math.Max(least[target], first + room), most[target])
                    : (least[target], Math.Min(most[target], first - room));
            }
        }
        for (var end = 0; end < 2; end++)
        {
            if (wishes[end].Count > 0 && random.NextDouble() < chance && random.Next(4) > 0)
                chosen[end] = wishes[end][random.Next(wishes[end].Count)];
            chosen[end] = least[end] <= most[end] ? Math.Clamp(chosen[end], least[end], most[end]) : chosen[end];
        }
        draft.Dials[o] = terms.DialOf(chosen[0], chosen[1], draft.Dials[o]?.AsItStands ?? terms.Today is not null);

        double Anywhere(TemperatureRange range) => double.Lerp(range.Min, range.Max, random.NextDouble());
    }

    /// <summary>The temperatures at which the other side of an exchanger arrives, and could end.</summary>
    private (double First, double Last) PartnerOf(int e, Side own)
    {
        var side = own == Side.Hot ? Side.Cold : Side.Hot;
        var number = draft.Units[e].Stream(side);
        if (space.OfferOf(number) is { } terms && draft.Dials[Array.IndexOf(space.Offers, terms)] is { } dial)
            return terms.Offer.CourseOf(side, terms.At(dial).Low, terms.At(dial).High);
        return (random.Next(2) == 0 ? states[number].Supply : Inlet(e, side), states[number].Target);
    }
}
