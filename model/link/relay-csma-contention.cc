// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-csma-contention.h"

#include "relay-hearing.h"
#include "relay-link-budget.h"
#include "relay-protocol-defaults.h"

#include <algorithm>
#include <cmath>
#include <gsl/gsl_randist.h>
#include <utility>

namespace ns3::relay
{

namespace
{

// The standard's timings at 2.4 GHz, in seconds, and its default backoffs.
constexpr double TURNAROUND = 192e-6;
constexpr double SENSING = 128e-6;
constexpr double BACKOFF = 320e-6; //!< One period
constexpr int FIRST_BACKOFFS = 8;  //!< The choices of periods; twice as many after a busy channel
constexpr int MOST_BACKOFFS = 32;

// dB above the sensitivity, or above the frame that is at risk.
constexpr double LOCKING = -5.4;  //!< The PHY locks on to a frame from 5 dB under its noise
constexpr double DETECTION = 10;  //!< It senses this much energy without having locked on
constexpr double DROWNS_DATA = 1; //!< Its error curve then loses half of the frames that overlap
constexpr double DROWNS_ACK = 2;

constexpr size_t MOST_HEARERS = 384;   //!< Of one frame. Where more hear it, nearly all senders do
constexpr double MOST_SPOILT = 0.9;    //!< Of attempts; past this the channel is simply overloaded
constexpr uint32_t MOST_ECHO_HOPS = 8; //!< A packet's own frames are seldom heard further
constexpr float UNHEARD = -1000;

/// How long the parts of a hop take, and what follows from the backoffs.
struct Timing
{
    explicit Timing(const RadioProfile& radio)
        : data(radio.GetDataFrameBits() / radio.bitRate),
          ack(radio.GetAckFrameBits() / radio.bitRate),
          reply(2 * TURNAROUND + ack),
          wait((FIRST_BACKOFFS - 1) * BACKOFF / 2 + SENSING + TURNAROUND),
          hop(data + reply + wait)
    {
        // The backoffs of two packets shift their lag by this much at each hop, as a standard
        // deviation. On average 0.4 of that crosses each of a window's two edges.
        const double drift = BACKOFF * std::sqrt((FIRST_BACKOFFS * FIRST_BACKOFFS - 1) / 6.0);
        refill = std::min(1.0, 2 * drift / std::sqrt(2 * M_PI) / data);
        constexpr int STEPS = 16;
        for (int step = 0; step < STEPS; ++step)
        {
            carry += GetCarry((step + 0.5) * data / STEPS, 2 * FIRST_BACKOFFS) / STEPS;
        }
    }

    double data;      //!< A data frame
    double ack;       //!< An acknowledgement
    double reply;     //!< From the end of a data frame until its receiver listens again
    double wait;      //!< From then until it sends the packet on, on average
    double hop;       //!< All three
    double refill{0}; //!< The share of an emptied window of lags that fills again at each hop
    double carry{0};  //!< The share of deferred frames that then meet the packet's next hop

  private:
    /// @return that share, for a sender that found the channel busy so far into a frame
    double GetCarry(double at, int choices) const
    {
        double sum = 0;
        for (int periods = 0; periods < choices; ++periods)
        {
            const double next = at + SENSING + periods * BACKOFF;
            // A third backoff within one frame is rare, and nearly always outlasts the hop.
            const bool isBusyAgain = next < data && choices < MOST_BACKOFFS;
            sum += isBusyAgain ? GetCarry(next, 2 * choices) : (next >= hop || next < data ? 1 : 0);
        }
        return sum / choices;
    }
};

/**
 * A sender whose acknowledgement is lost tries again, while the packet goes on and is tried again
 * further along. So its frames on two links of its way can meet each other.
 *
 * @return for links 0, 1, 2 and more hops apart, the frames a second on one that a frame of the
 *         same packet on the other has round it
 */
std::vector<double>
ListEchoes(const Retries& retries, const Timing& time)
{
    const double loss = retries.lossRate;
    const double unanswered = 1 - (1 - loss) * (1 - loss);
    const uint32_t pauses = std::min(retries.attempts, 2 * MOST_ECHO_HOPS);
    std::vector<double> echoes(loss > 0 ? MOST_ECHO_HOPS + 1 : 0, 0);
    // Time goes in pauses from when the first link got the packet through.
    std::vector<double> arrives(pauses, 0);
    arrives[0] = 1;
    for (size_t hops = 1; hops < echoes.size(); ++hops)
    {
        double tried = 0;
        double missed = 0;
        for (uint32_t pause = 0; pause < pauses; ++pause)
        {
            tried = tried * unanswered + arrives[pause];
            missed = missed * loss + arrives[pause];
            arrives[pause] = missed * (1 - loss);
            if (pause > 0)
            {
                // The first link has had no answer, and has attempts left.
                const double repeated = loss * std::pow(unanswered, pause - 1) *
                                        (1 - std::pow(loss, retries.attempts - pause));
                // Two sums of so many pauses differ by a normal, and the hops between by their
                // time.
                const double deviation = 2 * RETRY_PAUSE / 3 * std::sqrt(2 * pause / 12.0);
                echoes[hops] += repeated * tried * gsl_ran_gaussian_pdf(hops * time.hop, deviation);
            }
        }
        echoes[hops] /= CountAttempts(loss, retries.attempts - 1);
    }
    return echoes;
}

/// How strongly a node gets the two frames of a link, in dB above the sensitivity.
struct Heard
{
    uint32_t link; //!< Its sender
    float data{UNHEARD};
    float ack{UNHEARD};
};

/// The seconds round another link's exchange in which it matters whether a frame is about to start.
struct Windows
{
    double spoilt;   //!< It starts, and is lost
    double deferred; //!< Its sender finds the channel busy
};

/// One evaluation of a deployment. A link goes by its sender, and links are taken from the leaves
/// on.
class Encounters
{
  public:
    Encounters(const Deployment& deployment, const RadioProfile& radio, const Retries& retries)
        : m_time(radio),
          m_attempts(CountAttempts(retries.lossRate, retries.attempts - 1)),
          m_arrives(1 - retries.lossRate),
          m_echoes(ListEchoes(retries, m_time)),
          m_flows(GetFlows(deployment)),
          m_count(deployment.relays.size()),
          m_children(m_count),
          m_heard(m_count + deployment.site.sinks.size()),
          m_parted(m_count)
    {
        std::vector<Vector> places;
        for (uint32_t link = 0; link < m_count; ++link)
        {
            const Hop next = deployment.relays[link].next;
            places.push_back(deployment.relays[link].position);
            m_next.push_back(ToNode(deployment, next));
            if (!next.toSink && m_flows[link] > 0)
            {
                m_children[next.index].push_back(link);
            }
        }
        for (const Sink& sink : deployment.site.sinks)
        {
            places.push_back(sink.position);
        }
        Order();
        CountFrames(1 - std::pow(retries.lossRate, retries.attempts));
        Listen(deployment, places, radio);
    }

    /// @return for each link, the chances that a packet's first attempt is spoilt, and a later one
    std::vector<std::pair<double, double>> GetChances()
    {
        std::vector<std::pair<double, double>> chances(m_count);
        m_carried.resize(m_count);
        m_gone.resize(m_count);
        for (const uint32_t link : m_order)
        {
            chances[link] = Meet(link);
        }
        return chances;
    }

  private:
    /// A rate of packets, for a first attempt and for a retry.
    using Rates = std::pair<double, double>;

    void Order()
    {
        for (uint32_t link = 0; link < m_count; ++link)
        {
            if (m_next[link] >= m_count && m_flows[link] > 0)
            {
                m_order.push_back(link);
            }
        }
        for (size_t i = 0; i < m_order.size(); ++i)
        {
            const auto& children = m_children[m_order[i]];
            m_order.insert(m_order.end(), children.begin(), children.end());
        }
        std::reverse(m_order.begin(), m_order.end());
        m_rank.resize(m_count);
        for (uint32_t i = 0; i < m_order.size(); ++i)
        {
            m_rank[m_order[i]] = i;
        }
    }

    /// @param through the chance that a hop does not lose a packet, which its source would repeat
    void CountFrames(double through)
    {
        constexpr double leastSurvival = 1e-3;
        std::vector<double> survival(m_count);
        m_frames.resize(m_count);
        for (auto link = m_order.rbegin(); link != m_order.rend(); ++link)
        {
            survival[*link] = through * (m_next[*link] < m_count ? survival[m_next[*link]] : 1);
            m_frames[*link] =
                m_flows[*link] * m_attempts / std::max(survival[*link], leastSurvival);
        }
    }

    /// @return the rate of a link's packets' own frames on another link, as ListEchoes has it
    double GetEcho(uint32_t link, uint32_t other) const
    {
        const bool isBefore = m_rank[other] < m_rank[link];
        uint32_t at = isBefore ? other : link;
        for (size_t hops = 0; hops < m_echoes.size() && at < m_count; ++hops, at = m_next[at])
        {
            if (at == (isBefore ? link : other))
            {
                return m_echoes[hops] * (isBefore ? m_flows[other] / m_flows[link] : 1);
            }
        }
        return 0;
    }

    void Listen(const Deployment& deployment,
                const std::vector<Vector>& places,
                const RadioProfile& radio)
    {
        const PointIndex index(places);
        const double ownGain = GetGreatestOwnGain(deployment, radio);
        for (const uint32_t link : m_order)
        {
            const double hop =
                MakeSpan(deployment, radio, link, deployment.relays[link].next).reach;
            const double hearing =
                GetLengthForMargin(radio, GetPowerSetting(radio, hop) + ownGain, LOCKING);
            for (const uint32_t end : {link, m_next[link]})
            {
                for (const int node :
                     FindNearestHearers(index, places, places[end], hearing, radio, MOST_HEARERS))
                {
                    auto& heard = m_heard[node];
                    if (heard.empty() || heard.back().link != link)
                    {
                        heard.push_back({link});
                    }
                    const double length =
                        std::max(1.0, radio.GetLinkLength(places[end], places[node]));
                    (end == link ? heard.back().data : heard.back().ack) =
                        LOCKING + 10 * radio.alpha * std::log10(hearing / length);
                }
            }
        }
    }

    Heard Find(uint32_t node, uint32_t link) const
    {
        const auto& heard = m_heard[node];
        const auto found = std::partition_point(heard.begin(), heard.end(), [&](const Heard& one) {
            return m_rank[one.link] < m_rank[link];
        });
        return found != heard.end() && found->link == link ? *found : Heard{link};
    }

    /// @return the share of a link's packets that it has just had from a child whom the other
    /// misses
    double GetUnannounced(uint32_t link, uint32_t other) const
    {
        double flow = 0;
        for (const uint32_t child : m_children[link])
        {
            flow += Find(other, child).data == UNHEARD ? m_flows[child] : 0;
        }
        return flow / m_flows[link] / m_attempts;
    }

    Windows GetWindows(uint32_t link, uint32_t other) const
    {
        const Timing& time = m_time;
        if (other == link)
        {
            return {0, time.data + time.reply};
        }
        const Heard sender = Find(link, other);
        const Heard receiver = Find(m_next[link], other);
        const bool sensesData = sender.data != UNHEARD;
        const bool sensesAck = sender.ack != UNHEARD;
        const bool isSensed = Find(other, link).data != UNHEARD;
        double spoilt = 0;
        // The receiver has locked on to the other's data. One who senses it still turns round
        // blind.
        if (receiver.data != UNHEARD)
        {
            spoilt += sensesData ? TURNAROUND : time.data;
        }
        // A sender cannot lock on to what began while it was taking the packet from its child.
        if (receiver.data != UNHEARD && sensesData && sender.data < DETECTION)
        {
            spoilt += GetUnannounced(link, other) *
                      std::max(0.0, time.data - time.wait - (isSensed ? time.ack : 0));
        }
        // The receiver is acknowledging the other, or has locked on to its acknowledgement.
        if (m_next[other] == m_next[link])
        {
            spoilt += m_arrives *
                      (time.reply - (sensesData ? TURNAROUND : 0) - (sensesAck ? time.ack : 0));
        }
        else if (receiver.ack != UNHEARD)
        {
            spoilt += m_arrives * (sensesAck ? TURNAROUND : time.ack);
        }
        // The other starts later, and drowns the data or its acknowledgement.
        const double own = Find(m_next[link], link).data;
        if (other != m_next[link] &&
            (receiver.data > own + DROWNS_DATA || sender.data > own + DROWNS_ACK))
        {
            spoilt += isSensed ? TURNAROUND : time.data;
        }
        return {spoilt, (sensesData ? time.data : 0) + (sensesAck ? m_arrives * time.ack : 0)};
    }

    /// @return the links that either end of a link hears, from the leaves on
    std::vector<uint32_t> ListHeard(uint32_t link) const
    {
        std::vector<uint32_t> links;
        for (const uint32_t node : {link, m_next[link]})
        {
            for (const Heard& heard : m_heard[node])
            {
                links.push_back(heard.link);
            }
        }
        std::inplace_merge(links.begin(),
                           links.begin() + m_heard[link].size(),
                           links.end(),
                           [this](uint32_t a, uint32_t b) { return m_rank[a] < m_rank[b]; });
        links.erase(std::unique(links.begin(), links.end()), links.end());
        return links;
    }

    /**
     * Two packets that travel side by side keep their lag. If that would make them meet on two
     * links, it did so on the two before, and one of them has since been held back.
     */
    Rates Meet(uint32_t link)
    {
        std::vector<uint32_t> touched;
        for (const uint32_t child : m_children[link])
        {
            for (const auto& [other, parted] : std::exchange(m_parted[child], {}))
            {
                m_gone[other] += parted * m_flows[child] / m_flows[link];
                touched.push_back(other);
            }
        }
        Rates chances{0, 0};
        for (const uint32_t other : ListHeard(link))
        {
            const auto [spoilt, deferred] = GetWindows(link, other);
            const double first = m_frames[other] - m_gone[other] + m_carried[other].first;
            const double retry = m_frames[other] + m_carried[other].second;
            const double echo = GetEcho(link, other);
            chances.first += (first + echo) * spoilt;
            chances.second += (retry + echo) * spoilt;
            if (const uint32_t onward = m_next[other]; onward < m_count)
            {
                // Of a packet's attempts, only one is followed by its next hop.
                const double carried = m_time.carry * deferred / m_time.hop / m_attempts;
                m_carried[onward].first += first * carried;
                m_carried[onward].second += retry * carried;
                touched.push_back(onward);
                const double emptied =
                    (1 - m_time.refill) * std::min(1.0, (spoilt + deferred) / m_time.data);
                // Only a first attempt keeps a lag, and an older one only if neither packet was
                // lost.
                const double shuffled =
                    m_frames[other] * emptied * (1 - 1 / m_attempts) +
                    (m_frames[other] - first) * (1 - emptied) * (1 - m_arrives * m_arrives);
                m_parted[link].emplace_back(onward,
                                            m_frames[other] - first * (1 - emptied) - shuffled);
            }
        }
        for (const uint32_t other : touched)
        {
            m_gone[other] = 0;
            m_carried[other] = {0, 0};
        }
        return chances;
    }

    Timing m_time;
    double m_attempts; //!< At a packet, by the loss alone
    double m_arrives;  //!< The share of frames that the loss spares, and so are acknowledged
    std::vector<double> m_echoes; //!< See ListEchoes
    std::vector<double> m_flows;
    std::vector<double> m_frames;                  //!< A second, by the loss alone
    uint32_t m_count;                              //!< Of relays; the sinks' numbers follow theirs
    std::vector<uint32_t> m_next;                  //!< Each link's receiver
    std::vector<std::vector<uint32_t>> m_children; //!< Those that have traffic
    std::vector<uint32_t> m_order;                 //!< The links with traffic, children first
    std::vector<uint32_t> m_rank;                  //!< Each one's place in that
    std::vector<std::vector<Heard>> m_heard;       //!< By each node, in that order
    /// For each link, the packets a second on other links that its own will not meet at their next
    /// hop
    std::vector<std::vector<std::pair<uint32_t, double>>> m_parted;
    std::vector<double> m_gone;   //!< The same, gathered for the link at hand
    std::vector<Rates> m_carried; //!< What deferring to each link's children adds to its own rate
};

class CsmaContention : public ContentionModel
{
  public:
    CsmaContention(double lossRate, uint32_t retries)
        : m_lossRate(lossRate),
          m_retries(retries)
    {
    }

    std::vector<double> GetAttemptFactors(const Deployment& deployment,
                                          const RadioProfile& radio) const override
    {
        const double intact = (1 - m_lossRate) * (1 - m_lossRate);
        const auto fail = [intact](double spoilt) {
            return 1 - intact * (1 - std::clamp(spoilt, 0.0, MOST_SPOILT));
        };
        const double alone = CountAttempts(m_lossRate, m_retries);
        std::vector<double> factors;
        for (const auto& [first, retry] :
             Encounters(deployment, radio, {m_lossRate, m_retries + 1}).GetChances())
        {
            const double again = fail(retry);
            factors.push_back((1 + fail(first) * (1 - std::pow(again, m_retries)) / (1 - again)) /
                              alone);
        }
        return factors;
    }

  private:
    double m_lossRate;
    uint32_t m_retries;
};

} // namespace

PacketCost
GetCsmaCost(const RadioProfile& radio, double lossRate, uint32_t retries)
{
    PacketCost cost = GetAcknowledgedCost(radio, lossRate, retries);
    cost.contention = Create<CsmaContention>(lossRate, retries);
    return cost;
}

} // namespace ns3::relay
