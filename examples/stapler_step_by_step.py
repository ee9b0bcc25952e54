"""One generation of the immune algorithm on the stapler, as in section 4.6 of the paper."""

import random

import deap_asp as asp

random.seed(1)
stapler = asp.load("stapler")


def show(title, antibodies):
    print(title)
    for antibody in antibodies:
        antibody.fitness.values = asp.evalSimilarity(antibody, stapler)
        print(f"  {' '.join(stapler.labels(antibody))}  {antibody.fitness.values[0]:.3f}")


print("1. The similarity of each two connectors (Fig. 4)")
print(stapler.similarity_matrix().round(2))

print("2. The successor lists")
for label in stapler.ids:
    print(f"  {label}: {' '.join(stapler.successors(label))}")

# The paper's three. asp.initGreedy(asp.Individual, stapler) makes more like them.
memory = [asp.Individual(map(int, genes)) for genes in ("017524368", "170524368", "501724368")]
show("3. A memory of greedy antibodies", memory)

clones = [asp.Individual(antibody) for antibody in asp.selClonal(memory, 3)]
show("4. The best three get 3, 2 and 1 clones", clones)

random.shuffle(clones)
for first, second in zip(clones[::2], clones[1::2], strict=True):
    asp.cxGuided(first, second)
show("5. After the guided crossover", clones)

for clone in clones:
    asp.mutGuided(clone, stapler)
show("6. After the guided mutation", clones)

memory = asp.selAffinity(clones + memory, 3, threshold=0.6)
show("7. The new memory: the best, and those unlike it", memory)
