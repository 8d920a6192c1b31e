/** A binary heap that gives back its cheapest item first. */
export class CostHeap<Item extends { cost: number }> {
  private readonly items: Item[] = [];

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    while (at > 0 && items[(at - 1) >> 1].cost > item.cost) {
      items[at] = items[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    items[at] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const cheapest = items[0];
    const last = items.pop();
    if (!last || items.length === 0) return cheapest;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].cost < items[child].cost) child++;
      if (items[child].cost >= last.cost) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return cheapest;
  }
}
