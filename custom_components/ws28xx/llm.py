"""Offers the effect intent to conversation agents that use a language model."""

import json

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.llm import LLMTools
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.llm import LLM_API_ASSIST, IntentTool, LLMContext, ToolAnnotations

from .const import DOMAIN
from .intent import SetEffectIntent
from .voice.effects import INTENT_SET_EFFECT, all_palettes, effects_by_light


@callback
def async_get_tools(hass: HomeAssistant, llm_context: LLMContext, api_id: str) -> LLMTools | None:
    """Return the tool, and the names it takes, if any of our lights is exposed."""
    if api_id != LLM_API_ASSIST or not llm_context.assistant:
        return None
    effects = {
        effect
        for entity_id, names in effects_by_light(hass).items()
        if async_should_expose(hass, llm_context.assistant, entity_id)
        for effect in names
    }
    if not effects:
        return None
    tool = IntentTool(
        f"{DOMAIN}__{INTENT_SET_EFFECT}",
        SetEffectIntent(),
        title="Set LED strip effect",
        integration=DOMAIN,
        annotations=ToolAnnotations(idempotent=True, open_world=False),
    )
    names, palettes = (
        json.dumps(sorted(each), ensure_ascii=False) for each in (effects, all_palettes(hass))
    )
    prompt = f"{tool.name} takes these effects and looks: {names}, and these palettes: {palettes}"
    return LLMTools(tools=[tool], prompt=prompt)
