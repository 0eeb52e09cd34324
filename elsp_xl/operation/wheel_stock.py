"""The stock that a plan has as it runs."""

from elsp_xl.model.plan import Plan


def stock_at_starts(plan: Plan) -> list[float]:
    """Each lot's stock of its own product as production starts."""
    demand = {product.name: product.demand_rate for product in plan.problem.products}
    supplied = {product.name: product.opening_stock for product in plan.products}
    stocks = []
    for lot in plan.lots:
        stocks.append(supplied[lot.product] - demand[lot.product] * lot.production_start)
        supplied[lot.product] += lot.quantity
    return stocks
