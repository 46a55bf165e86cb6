-- | A workload on GHC's collector. PeerWorkload.java has the protocol, and Graph.java the file format.
module Main (main) where

import Control.Monad (forM_, replicateM_)
import Data.Array.IO (IOArray, IOUArray, newArray, readArray, writeArray)
import Data.Int (Int32)
import Foreign (Ptr, deRefStablePtr, mallocBytes, newStablePtr, peekElemOff)
import GHC.Clock (getMonotonicTimeNSec)
import System.Environment (getArgs)
import System.IO (IOMode (ReadMode), hFileSize, hGetBuf, withBinaryFile)
import System.Mem (performMajorGC)

-- | The shapes that the generated graphs have. Each takes as many words as ours does.
data Object = Null | Node !Int !Object !Object | Cell !Object !Object | Box !Int

-- | The file's numbers, outside the collected heap.
newtype Graph = Graph (Ptr Int32)

readGraph :: FilePath -> IO Graph
readGraph name = withBinaryFile name ReadMode $ \file -> do
  size <- fromIntegral <$> hFileSize file
  numbers <- mallocBytes size
  _ <- hGetBuf file numbers size
  pure (Graph numbers)

number :: Graph -> Int -> IO Int
number (Graph numbers) index = fromIntegral <$> peekElemOff numbers index

-- | An object's number of data words, and its targets. A null pointer's is -1.
describe :: Graph -> Int -> IO (Int, [Int])
describe graph object = do
  objects <- number graph 0
  first <- number graph (1 + object)
  end <- number graph (2 + object)
  dataWords <- number graph (2 + objects + object)
  targets <- mapM (\pointer -> number graph (2 + 2 * objects + pointer)) [first .. end - 1]
  pure (dataWords, targets)

load :: Graph -> IO Object
load graph = do
  objects <- number graph 0
  table <- newArray (-1, objects - 1) Null :: IO (IOArray Int Object)
  forM_ [0 .. objects - 1] $ \object -> do
    (dataWords, targets) <- describe graph object
    fields <- mapM (readArray table) targets
    writeArray table object $! case (dataWords, fields) of
      (1, [left, right]) -> Node object left right
      (0, [left, right]) -> Cell left right
      (1, []) -> Box object
      _ -> error ("object " ++ show object ++ " has a shape without a constructor")
  readArray table (objects - 1)

-- | The objects that are reached, as long as all is as it was built.
tally :: Graph -> Object -> IO Int
tally graph root = do
  objects <- number graph 0
  seen <- newArray (0, objects - 1) False :: IO (IOUArray Int Bool)
  let walk count [] = pure count
      walk count ((object, found) : rest) = case found of
        Null | object < 0 -> walk count rest
        Node datum left right | datum == object -> enter [left, right]
        Cell left right | object >= 0 -> enter [left, right]
        Box datum | datum == object -> enter []
        _ -> pure 0
        where
          enter fields = do
            again <- readArray seen object
            writeArray seen object True
            (_, targets) <- describe graph object
            let next
                  | length targets /= length fields = pure 0
                  | again = walk count rest
                  | otherwise = (walk $! count + 1) (zip targets fields ++ rest)
            next
  walk 0 [(objects - 1, root)]

main :: IO ()
main = do
  ["graph", name, runs] <- getArgs
  graph <- readGraph name
  root <- newStablePtr =<< load graph
  replicateM_ (read runs) $ do
    start <- getMonotonicTimeNSec
    performMajorGC
    end <- getMonotonicTimeNSec
    print (end - start)
  print =<< tally graph =<< deRefStablePtr root
