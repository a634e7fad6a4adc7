// Times one peer on the least cycle mean of a graph. Build with -DPEER_LEMON or -DPEER_BOOST.
//
// The file holds native integers: nodes and edges (32 bits), nodes + 1 offsets and a target for
// each edge (32 bits), and a weight for each edge (64 bits). The output is the CPU seconds of the
// search alone, then the weight and the length of the cycle found.

#include <cstdint>
#include <ctime>
#include <fstream>
#include <iostream>
#include <utility>
#include <vector>

struct Input {
  int nodes;
  std::vector<std::pair<int, int>> edges;  // Sorted by source.
  std::vector<std::int64_t> weights;
};

struct Outcome {
  double seconds;
  long long weight, length;
};

static double cpu_seconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

#ifdef PEER_LEMON
#include <lemon/howard_mmc.h>
#include <lemon/static_graph.h>

static Outcome solve(const Input &input) {
  using Graph = lemon::StaticDigraph;
  Graph graph;
  graph.build(input.nodes, input.edges.begin(), input.edges.end());
  Graph::ArcMap<long long> weights(graph);
  for (int edge = 0; edge < graph.arcNum(); ++edge) weights[graph.arc(edge)] = input.weights[edge];

  double start = cpu_seconds();
  lemon::HowardMmc<Graph, Graph::ArcMap<long long>> search(graph, weights);
  search.run();
  return {cpu_seconds() - start, search.cycleCost(), search.cycleSize()};
}
#endif

#ifdef PEER_BOOST
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>

struct Edge {
  double weight, count;
};

static Outcome solve(const Input &input) {
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Edge,
                                                   boost::no_property, unsigned, unsigned>;
  std::vector<Edge> numbers;
  for (auto weight : input.weights) numbers.push_back({double(weight), 1});
  Graph graph(boost::edges_are_sorted, input.edges.begin(), input.edges.end(), numbers.begin(),
              input.nodes);

  double start = cpu_seconds();
  std::vector<Graph::edge_descriptor> cycle;
  boost::minimum_cycle_ratio(graph, get(boost::vertex_index, graph), get(&Edge::weight, graph),
                             get(&Edge::count, graph), &cycle);
  Outcome outcome{cpu_seconds() - start, 0, static_cast<long long>(cycle.size())};
  for (auto edge : cycle) outcome.weight += static_cast<long long>(graph[edge].weight);
  return outcome;
}
#endif

template <class Number>
static std::vector<Number> read(std::istream &file, std::size_t size) {
  std::vector<Number> numbers(size);
  file.read(reinterpret_cast<char *>(numbers.data()), size * sizeof(Number));
  return numbers;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  std::ifstream file(argv[1], std::ios::binary);
  auto sizes = read<std::int32_t>(file, 2);
  auto first = read<std::int32_t>(file, sizes[0] + 1);
  auto target = read<std::int32_t>(file, sizes[1]);
  Input input{sizes[0], {}, read<std::int64_t>(file, sizes[1])};
  if (!file) return 2;
  for (int node = 0; node < input.nodes; ++node)
    for (int edge = first[node]; edge < first[node + 1]; ++edge)
      input.edges.emplace_back(node, target[edge]);

  Outcome outcome = solve(input);
  std::cout << outcome.seconds << ' ' << outcome.weight << ' ' << outcome.length << '\n';
}
