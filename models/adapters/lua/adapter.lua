-- Puts the collector of Lua 5.4 before gcref, by the protocol of docs/protocol.md. It is also the template for a
-- runtime that shows no addresses.
--
-- An object is a table: its ID, its two counts, its pointers (false for null) and then its data. A reference is a
-- weak table. The Makefile also makes wrong versions, by giving the name of a fault as the argument.
local fault = arg[1]

local HANDSHAKE = [[
gcref-protocol 2
name lua
retention precise
guarantees weak-cleared-first
supports minor step weak ephemerons finalisers copying repeat digest reopening
lag 1
effort 70
option mode incremental generational
ready
]]

local FIRST = 4 -- Where an object's first pointer is.
local NULL = -1

local WEAK_VALUE = { __mode = "v" }
local WEAK_KEY = { __mode = fault ~= "strong-ephemerons" and "k" or nil }

local slots, slot_count, next_id, finalised, finalisable, generational

local function is_reference(object)
  local kind = getmetatable(object)
  return kind == WEAK_VALUE or kind == WEAK_KEY
end

-- A weak pointer has its key as its first value. An ephemeron has one entry.
local function deref(reference)
  local _, value = next(reference)
  return value or false
end

local function put(slot, object)
  slots[slot] = object
  return object
end

-- Each request returns an object, false for null, a number, or the text of its reply.
local requests = {}

function requests.new(to, pointers, data)
  local object = { next_id, pointers, data, false }
  for index = FIRST, FIRST + pointers - 1 do
    object[index] = false
  end
  for index = FIRST + pointers, FIRST + pointers + data - 1 do
    object[index] = 0
  end
  if fault == "weak-large" and pointers > 500 then
    setmetatable(object, { __mode = "v" })
  end
  next_id = next_id + 1
  return put(to, object)
end

function requests.copy(to, from)
  return put(to, slots[from])
end

function requests.load(to, object, field)
  return put(to, slots[object][FIRST + field] or false)
end

function requests.store(object, field, value)
  slots[object][FIRST + field] = slots[value]
  return "ok"
end

function requests.read(slot, index)
  local object = slots[slot]
  return object[FIRST + object[2] + index]
end

function requests.write(slot, index, number)
  local object = slots[slot]
  object[FIRST + object[2] + index] = number
  return "ok"
end

function requests.same(first, second)
  return slots[first] == slots[second] and 1 or 0
end

function requests.move(from, first, to, target, count)
  table.move(slots[from], FIRST + first, FIRST + first + count - 1, FIRST + target, slots[to])
  return "ok"
end

function requests.collect(kind)
  if kind == "full" then
    collectgarbage("collect")
  else
    -- In generational mode a step is a whole minor collection.
    repeat
      local ended = collectgarbage("step")
    until ended or generational or kind == "step"
  end
  return "ok"
end

function requests.weak(to, key, value)
  if slots[key] == slots[value] then
    return put(to, setmetatable({ slots[key] }, WEAK_VALUE))
  end
  return put(to, setmetatable({ [slots[key]] = slots[value] }, WEAK_KEY))
end

function requests.deref(to, reference)
  return put(to, deref(slots[reference]))
end

function requests.finalise(slot)
  setmetatable(slots[slot], finalisable)
  return "ok"
end

function requests.take(to)
  if fault == "finalised-twice" and #finalised == 2 then
    finalised[1] = finalised[2]
  end
  return put(to, table.remove(finalised) or false)
end

function requests.digest()
  local hash, found, seen, states = 0, {}, {}, {}
  local function reach(object)
    hash = hash * 1000003 + (not object and 0 or is_reference(object) and -1 or object[1])
    if object and not seen[object] then
      seen[object] = true
      found[#found + 1] = object
    end
  end
  for slot = 0, slot_count - 1 do
    reach(slots[slot])
  end
  for _, object in ipairs(found) do
    if is_reference(object) then
      local value = deref(object)
      states[#states + 1] = value and "1" or "0"
      reach(value)
    else
      local pointers, data = object[2], object[3]
      hash = (hash * 1000003 + pointers) * 1000003 + data
      for index = FIRST, FIRST + pointers - 1 do
        reach(object[index])
      end
      for index = FIRST + pointers, FIRST + pointers + data - 1 do
        hash = hash * 1000003 + object[index]
      end
    end
  end
  return hash .. " " .. table.concat(states)
end

requests["repeat"] = function(times, body)
  for _ = 1, times do
    for index = 1, #body do
      local request = body[index]
      request[1](request[2], request[3], request[4], request[5], request[6])
    end
  end
  return times
end

function requests.open(count, _, _, mode)
  -- What an earlier heap still has to finalise goes to that heap's queue.
  local queue = {}
  finalised = queue
  finalisable = {
    __gc = function(object)
      queue[#queue + 1] = object
    end,
  }
  slots, slot_count, next_id = { [NULL] = false }, count, 1
  for slot = 0, count - 1 do
    slots[slot] = false
  end
  generational = mode == "mode=generational"
  collectgarbage("incremental")
  collectgarbage("collect")
  if generational then
    collectgarbage("generational")
  else
    -- Short pauses between cycles and small steps, so that most stores come in the middle of one.
    collectgarbage("incremental", 150, 100, 8)
  end
  return "ok"
end

function requests.flush()
  return "flushed"
end

function requests.close()
  return "ok"
end

-- The next request as its function and its operands, with a loop's body as the last; nothing at the end of a block.
local function read()
  local line = io.read("l")
  if line == nil or line == "end" then
    return nil
  end
  local request = {}
  for word in line:gmatch("%S+") do
    request[#request + 1] = math.tointeger(word) or word
  end
  if request[1] == "repeat" then
    request[3] = {}
    for inner in read do
      table.insert(request[3], inner)
    end
  end
  request[1] = requests[request[1]]
  return request
end

local function describe(result)
  if type(result) ~= "table" then
    return result or "null"
  end
  return is_reference(result) and "reference" or ("object %d %d %d"):format(result[1], result[2], result[3])
end

-- The reply, in a call of its own, so that no object stays in a register of the main loop.
local function answer(request)
  local worked, result = pcall(table.unpack(request))
  return worked and describe(result) or "error " .. result
end

io.stdout:setvbuf("full")
io.write(HANDSHAKE)
io.flush()
for request in read do
  io.write(answer(request), "\n")
  if request[1] == requests.flush or request[1] == requests.close then
    io.flush()
  end
end
